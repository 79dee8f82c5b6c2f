/** Makes a frame's value once. Time moves on, so it keeps only the frame asked for and the one before it. */
export function forLatestFrames<Value>(make: (frame: number) => Value): (frame: number) => Value {
  const values = new Map<number, Value>();
  return (frame) => {
    if (!values.has(frame)) {
      for (const kept of values.keys()) if (kept < frame - 1) values.delete(kept);
      values.set(frame, make(frame));
    }
    return values.get(frame)!;
  };
}
