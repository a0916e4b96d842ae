/** Whether a run of text without spaces is more likely a generated token than a name or a phrase. */
export function looksRandom(text: string): boolean {
  const sample = text.slice(0, 200);
  if (sample.length < 12) return false;
  if (!/[a-z]/.test(sample) || !/[A-Z]/.test(sample)) return isRandomInOneCase(sample);
  // Names change case at word boundaries; base64 does so all the time.
  const runs = sample.match(/[a-z]+|[A-Z]+|[0-9]+/g) ?? [];
  if (sample.length >= 32 && runs.length > sample.length * 0.4) return true;
  const words = (sample.match(/[A-Z]?[a-z]{2,}|[A-Z]{2,}(?![a-z])/g) ?? []).filter((word) =>
    /[aeiouy]/i.test(word),
  );
  return (
    runs.length > sample.length * 0.35 &&
    words.join('').length < sample.length * (sample.length < 24 ? 0.5 : 0.7)
  );
}

/** Hex and base32: a long stretch with no separator, and digits among its letters. */
function isRandomInOneCase(text: string): boolean {
  return (text.match(/[a-z0-9]{16,}/gi) ?? []).some((stretch) => {
    const digitRuns = stretch.match(/\d+/g)?.length ?? 0;
    return digitRuns >= (stretch.length >= 26 ? 1 : 3);
  });
}
