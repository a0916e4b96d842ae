/** Items under each of their keys, in order. */
export function groupBy<Item>(
  items: Iterable<Item>,
  keysOf: (item: Item) => string | string[],
): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    for (const key of [keysOf(item)].flat()) {
      const group = groups.get(key);
      if (group) group.push(item);
      else groups.set(key, [item]);
    }
  }
  return groups;
}

/** A function that works out each answer once. */
export function remember<Question, Answer>(
  compute: (question: Question) => Answer,
): (question: Question) => Answer {
  const answers = new Map<Question, Answer>();
  return (question) => {
    const answer = answers.get(question) ?? compute(question);
    answers.set(question, answer);
    return answer;
  };
}
