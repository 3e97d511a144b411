declare module 'seek-bzip' {
  const Bunzip: {
    decode(
      input: {
        readByte(): number;
        read(into: Uint8Array, at: number, length: number): number;
        eof(): boolean;
      },
      output: { writeByte(byte: number): void },
      multistream: boolean,
    ): void;
  };
  export default Bunzip;
}
