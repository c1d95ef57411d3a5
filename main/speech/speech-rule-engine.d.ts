declare module 'speech-rule-engine' {
  const engine: {
    engineReady(): Promise<unknown>;
    setupEngine(features: Record<string, string>): Promise<unknown>;
    toSpeech(mathml: string): string;
  };
  export default engine;
}
