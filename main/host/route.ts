import * as v from 'valibot';
import { CodedError, coded } from '../../player-core/book/coded-message.ts';

/** Answers one kind of request. */
export type Route<Answer> = (
  request: Request,
  pathValues: Readonly<Record<string, string>>,
) => Promise<Answer>;

/** The request itself is at fault, so sending it again cannot help. */
export class BadRequest extends CodedError {
  constructor(fault: string) {
    super(coded('Bellis refused a request that it does not understand: {fault}.', { fault }));
  }
}

/** A route that takes its values from the path and the query. */
export function withQuery<Values, Answer>(
  schema: v.GenericSchema<unknown, Values>,
  answer: (values: Values, request: Request) => Answer | Promise<Answer>,
): Route<Answer> {
  return async (request, pathValues) => {
    const query = Object.fromEntries(new URL(request.url).searchParams);
    return answer(checked(schema, { ...query, ...pathValues }), request);
  };
}

/** A route that takes a JSON body, and the values in its path. */
export function withBody<Body, Answer>(
  schema: v.GenericSchema<unknown, Body>,
  answer: (body: Body) => Answer | Promise<Answer>,
): Route<Answer> {
  return async (request, pathValues) => {
    const body: unknown = await request.json().catch(() => undefined);
    if (typeof body !== 'object' || body === null || Array.isArray(body))
      throw new BadRequest('its body is not a JSON object');
    return answer(checked(schema, { ...body, ...pathValues }));
  };
}

export function checked<Value>(schema: v.GenericSchema<unknown, Value>, input: unknown): Value {
  const { success, output, issues } = v.safeParse(schema, input, { abortEarly: true });
  if (success) return output;
  throw new BadRequest([v.getDotPath(issues[0]), issues[0].message.slice(0, 200)].filter(Boolean).join(': '));
}
