import { PbfReader, PbfWriter } from 'pbf';
import { CodedError, coded } from '../../../player-core/book/coded-message.ts';

/**
 * A Piper model is one ONNX graph from phonemes to samples. Bellis cuts it in two where the vocoder begins. The first half
 * then also gives the duration of each phoneme, and the second can make a sentence's sound a part at a time.
 * Only the lists of the graph are rewritten. The numbers of the fields are those of onnx.proto.
 */
const MODEL_GRAPH = 7;
const GRAPH = { node: 1, name: 2, initializer: 5, input: 11, output: 12 };
const NODE = { input: 1, output: 2, operator: 4 };
const TENSOR_NAME = 8;
const VALUE_NAME = 1;
const FLOAT = 1;
const LENGTH_DELIMITED = 2;

export interface SplitModel {
  readonly planner: Uint8Array;
  /** Absent where the graph cannot be cut. The planner's features are then the samples themselves. */
  readonly vocoder: Uint8Array | undefined;
  /** The names of tensors. */
  readonly features: string;
  readonly durations: string;
  readonly samples: string;
}

interface Field {
  readonly number: number;
  /** With its tag and length. */
  readonly bytes: Uint8Array;
  readonly content: Uint8Array;
}

interface Node {
  readonly field: Field;
  readonly operator: string | undefined;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

export function splitModel(model: Uint8Array): SplitModel {
  const fields = fieldsOf(model);
  const graph = fieldsOf(fields.find(({ number }) => number === MODEL_GRAPH)?.content ?? new Uint8Array());
  const nodes = graph.filter(({ number }) => number === GRAPH.node).map(nodeOf);
  const makers = new Map(nodes.flatMap((node) => node.outputs.map((name) => [name, node] as const)));
  const [samples] = graph.filter(({ number }) => number === GRAPH.output).map(nameOf);
  // Durations are rounded up to whole frames, and nothing else in the model is.
  const [durations, ...others] = nodes.flatMap(({ operator, outputs }) =>
    operator === 'Ceil' ? outputs : [],
  );
  if (!samples || !durations || others.length > 0) throw notAVoice();

  /** The tensors that some outputs are made from. */
  const sourcesOf = (outputs: readonly string[], given?: string): Set<string> => {
    const needed = new Set(outputs);
    for (const name of needed) {
      for (const input of name === given ? [] : (makers.get(name)?.inputs ?? [])) needed.add(input);
    }
    return needed;
  };
  const partFor = (outputs: readonly string[], given?: string): Uint8Array => {
    const needed = sourcesOf(outputs, given);
    const isNeeded = (field: Field): boolean =>
      (field.number === GRAPH.initializer || field.number === GRAPH.input) && needed.has(nameOf(field));
    const parts = [
      ...nodes
        .filter((node) => node.outputs.some((name) => name !== given && needed.has(name)))
        .map(({ field }) => field.bytes),
      ...graph.filter((field) => field.number === GRAPH.name || isNeeded(field)).map(({ bytes }) => bytes),
      ...(given ? [floatTensor(GRAPH.input, given)] : []),
      ...outputs.map((name) => floatTensor(GRAPH.output, name)),
    ];
    const header = new PbfWriter();
    header.writeTag(MODEL_GRAPH, LENGTH_DELIMITED);
    header.writeVarint(parts.reduce((total, part) => total + part.length, 0));
    const rest = fields.filter(({ number }) => number !== MODEL_GRAPH).map(({ bytes }) => bytes);
    return Buffer.concat([...rest, header.finish(), ...parts]);
  };

  const cut = vocoderInput(nodes, makers);
  const features = cut && !sourcesOf([samples], cut).has('input') ? cut : samples;
  const vocoder = features === samples ? undefined : partFor([samples], features);
  return { planner: partFor([features, durations]), vocoder, features, durations, samples };
}

/** The vocoder begins with a convolution, which is the last before the first upsampling. */
function vocoderInput(nodes: readonly Node[], makers: ReadonlyMap<string, Node>): string | undefined {
  const passed = new Set<Node>();
  let node = nodes.find(({ operator }) => operator === 'ConvTranspose');
  while (node && node.operator !== 'Conv' && !passed.has(node)) {
    passed.add(node);
    node = makers.get(node.inputs[0] ?? '');
  }
  return node?.inputs[0];
}

export function notAVoice(): CodedError {
  return new CodedError(coded('its model is damaged, or is not one of Piper’s'));
}

function fieldsOf(message: Uint8Array): Field[] {
  const reader = new PbfReader(message);
  const fields: Field[] = [];
  try {
    while (reader.pos < message.length) {
      const start = reader.pos;
      const tag = reader.readVarint();
      const content = (tag & 7) === LENGTH_DELIMITED ? reader.readBytes() : undefined;
      if (!content) reader.skip(tag);
      fields.push({
        number: tag >> 3,
        bytes: message.subarray(start, reader.pos),
        content: content ?? new Uint8Array(),
      });
    }
  } catch {
    throw notAVoice();
  }
  if (reader.pos !== message.length) throw notAVoice();
  return fields;
}

function stringsIn(fields: readonly Field[], wanted: number): string[] {
  return fields
    .filter(({ number }) => number === wanted)
    .map(({ content }) => Buffer.from(content).toString());
}

function nameOf({ number, content }: Field): string {
  return stringsIn(fieldsOf(content), number === GRAPH.initializer ? TENSOR_NAME : VALUE_NAME)[0] ?? '';
}

function nodeOf(field: Field): Node {
  const fields = fieldsOf(field.content);
  const [operator] = stringsIn(fields, NODE.operator);
  return { field, operator, inputs: stringsIn(fields, NODE.input), outputs: stringsIn(fields, NODE.output) };
}

/** An input or output of a graph: its name, and that its type is a tensor of floats of any shape. */
function floatTensor(fieldNumber: number, name: string): Uint8Array {
  const writer = new PbfWriter();
  const writeTensorType = (): void => writer.writeVarintField(1, FLOAT);
  const writeType = (): void => writer.writeMessage(1, writeTensorType, {});
  const writeValue = (): void => {
    writer.writeStringField(VALUE_NAME, name);
    writer.writeMessage(2, writeType, {});
  };
  writer.writeMessage(fieldNumber, writeValue, {});
  return writer.finish();
}
