// Symbols as a code prints them. The patterns are those of reports/calculation/notation.py.

/** The nodes of a text, with its symbols in italics and its subscripts and exponents set as such. */
function withSymbols(text, pattern) {
  const nodes = [];
  let done = 0;
  for (const found of text.matchAll(new RegExp(pattern, "g"))) {
    const [whole, head, index, exponent] = found;
    nodes.push(
      text.slice(done, found.index),
      head?.length === 1 ? html("var", {}, head) : head,
      index && html("sub", {}, index),
      exponent && html("sup", {}, exponent.replace(/^\(|\)$/g, "")),
    );
    done = found.index + whole.length;
  }
  return [...nodes, text.slice(done)];
}

const typeset = (sentence) => withSymbols(sentence, data.notation.sentence);
const mathematics = (formula) => withSymbols(formula, data.notation.formula);
