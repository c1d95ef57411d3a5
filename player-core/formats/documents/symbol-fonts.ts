/** The characters of the font Symbol, from code 0x20 and from code 0xa1. A space stands for one with no use in text. */
const SYMBOL_LOW =
  ' !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼';
const SYMBOL_HIGH = 'ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…|—↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑';
// biome-ignore format: a short table
const WINGDINGS: Readonly<Record<number, string>> = {
  40: '☎', 42: '✉', 74: '☺', 76: '☹', 108: '•', 110: '▪', 111: '☐', 113: '☐', 114: '☐', 118: '•', 167: '▪', 168: '☐', 216: '•',
  223: '←', 224: '→', 231: '←', 232: '→', 251: '✗', 252: '✓', 253: '☒', 254: '☑',
};

/** Fonts of signs put them where letters belong, or 0xf000 above. Undefined where the sign is not known. */
export function signInFont(code: number, font: string): string | undefined {
  const place = code & 0xff;
  if (/wingdings/i.test(font)) return WINGDINGS[place];
  if (!/symbol/i.test(font)) return code >= 0x20 && code < 0xe000 ? String.fromCharCode(code) : undefined;
  return place < 0xa1 ? SYMBOL_LOW[place - 0x20] : SYMBOL_HIGH[place - 0xa1];
}
