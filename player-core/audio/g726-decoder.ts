/** How a G.726 file is coded, which the file itself cannot say. */
export interface G726Coding {
  readonly kbits: 16 | 24 | 32 | 40;
  readonly packing: 'low-first' | 'high-first';
  /** At 40 kbit/s ffmpeg departs from the standard, so its files need a decoder that does too. */
  readonly ffmpeg?: boolean | undefined;
}

/** The tables of ITU-T G.726 for each rate, by the magnitude of a code. */
const RATES = {
  16: { levels: [116, 365], scaleSteps: [-22, 439], activity: [0, 7] },
  24: { levels: [-2048, 135, 273, 373], scaleSteps: [-4, 30, 137, 582], activity: [0, 1, 2, 7] },
  32: {
    levels: [-2048, 4, 135, 213, 273, 323, 373, 425],
    scaleSteps: [-12, 18, 41, 64, 112, 198, 355, 1122],
    activity: [0, 0, 0, 1, 1, 1, 3, 7],
  },
  40: {
    levels: [-2048, -66, 28, 104, 169, 224, 274, 318, 358, 395, 429, 459, 488, 514, 539, 566],
    scaleSteps: [14, 14, 24, 39, 40, 41, 58, 100, 141, 179, 219, 280, 358, 440, 529, 696],
    activity: [0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2, 3, 4, 5, 6, 6],
  },
} as const;

/** The standard's own floating-point form, with a mantissa of six bits. */
interface Float {
  readonly negative: boolean;
  readonly exponent: number;
  readonly mantissa: number;
}

/**
 * The ADPCM decoder of ITU-T G.726, in its exact integer arithmetic. The names in brackets are the
 * standard's own for each quantity.
 */
export class G726Decoder {
  /** What the last step predicted (SE), and the scale that it used (Y). */
  estimate = 0;
  scale = 0;
  private fastScale = 544;
  private slowScale = 34816;
  private shortActivity = 0;
  private longActivity = 0;
  /** How far the fast scale is trusted (AP). */
  private agility = 0;
  private toneDetected = false;
  private poles: [number, number] = [0, 0];
  private zeros = [0, 0, 0, 0, 0, 0];
  private signals = [0, 0].map(() => toFloat(false, 0));
  private differences = this.zeros.map(() => toFloat(false, 0));
  private pastSigns: [boolean, boolean] = [false, false];

  constructor(
    private readonly kbits: G726Coding['kbits'],
    private readonly likeFfmpeg = false,
  ) {}

  /** Gives the reconstructed signal (SR), whose full scale is 8192. */
  decode(code: number): number {
    const { levels, scaleSteps, activity } = RATES[this.kbits];
    const negative = code >= levels.length;
    const index = negative ? 2 * levels.length - 1 - code : code;

    const fromZeros = int16(sumOfProducts(this.zeros, this.differences));
    this.estimate = int16(fromZeros + sumOfProducts(this.poles, this.signals)) >> 1;
    const slow = this.slowScale >> 6;
    this.scale = slow + Math.trunc(((this.fastScale - slow) * Math.min(64, this.agility >> 2)) / 64);

    const logarithm = (levels[index] ?? 0) + (this.scale >> 2);
    const magnitude = logarithm < 0 ? 0 : ((128 + (logarithm & 127)) << 7) >> (14 - (logarithm >> 7));
    const difference = negative ? -magnitude : magnitude;
    const signal = int16(this.estimate + difference);

    const isTransition = this.toneDetected && magnitude > this.transitionThreshold();
    this.adaptPoles(int16(difference + (fromZeros >> 1)));
    this.adaptZeros(negative, magnitude);
    this.toneDetected = this.poles[1] < -11776;
    this.adaptScale(scaleSteps[index] ?? 0, activity[index] ?? 0);
    if (isTransition) this.resetPredictor();
    this.differences = [toFloat(negative, magnitude), ...this.differences.slice(0, -1)];
    this.signals = [toFloat(signal < 0, Math.abs(signal) & 32767), ...this.signals.slice(0, -1)];
    return signal;
  }

  private transitionThreshold(): number {
    const exponent = this.slowScale >> 15;
    const level = exponent > 9 ? 31 << 10 : (32 + ((this.slowScale >> 10) & 31)) << exponent;
    return (level + (level >> 1)) >> 1;
  }

  private adaptPoles(partialSignal: number): void {
    const [first, second] = this.poles;
    const negative = partialSignal < 0;
    const agrees = (past: boolean): number => (partialSignal === 0 ? 0 : past === negative ? 1 : -1);
    const withLast = agrees(this.pastSigns[0]);
    const pull = (agrees(this.pastSigns[1]) * 16384 - withLast * 4 * limit(first, 8191)) >> 7;
    const nextSecond = limit(second + pull - (second >> 7), 12288);
    this.poles = [limit(first + withLast * 192 - (first >> 8), 15360 - nextSecond), nextSecond];
    this.pastSigns = [negative, this.pastSigns[0]];
  }

  private adaptZeros(negative: boolean, magnitude: number): void {
    // The standard halves the leak at 40 kbit/s, and ffmpeg does not.
    const leak = this.kbits === 40 && !this.likeFfmpeg ? 9 : 8;
    this.zeros = this.zeros.map((zero, age) => {
      const pull = this.differences[age]?.negative === negative ? 128 : -128;
      return int16(zero + (magnitude === 0 ? 0 : pull) - (zero >> leak));
    });
  }

  private adaptScale(step: number, activity: number): void {
    const { scale } = this;
    this.fastScale = Math.max(544, Math.min(5120, scale + ((step * 32 - scale) >> 5)));
    this.slowScale += this.fastScale + (-this.slowScale >> 6);
    this.shortActivity += ((activity << 9) - this.shortActivity) >> 5;
    this.longActivity += ((activity << 11) - this.longActivity) >> 7;
    const isSteady = Math.abs(this.shortActivity * 4 - this.longActivity) < this.longActivity >> 3;
    this.agility += ((isSteady && scale >= 1536 && !this.toneDetected ? 0 : 512) - this.agility) >> 4;
  }

  private resetPredictor(): void {
    this.poles = [0, 0];
    this.zeros.fill(0);
    this.toneDetected = false;
    this.agility = 256;
  }
}

function int16(value: number): number {
  return (value << 16) >> 16;
}

function limit(value: number, bound: number): number {
  return Math.max(-bound, Math.min(bound, value));
}

function toFloat(negative: boolean, magnitude: number): Float {
  const exponent = 32 - Math.clz32(magnitude);
  return { negative, exponent, mantissa: magnitude === 0 ? 32 : (magnitude << 6) >> exponent };
}

function sumOfProducts(weights: readonly number[], values: readonly Float[]): number {
  return values.reduce((sum, value, age) => {
    const weight = weights[age] ?? 0;
    const { negative, exponent, mantissa } = toFloat(weight < 0, Math.abs(weight >> 2) & 8191);
    const shift = exponent + value.exponent - 26;
    const product = ((mantissa * value.mantissa + 48) >> 4) << 7;
    const magnitude = shift > 0 ? (product << shift) & 32767 : product >> -shift;
    return sum + (negative === value.negative ? magnitude : -magnitude);
  }, 0);
}
