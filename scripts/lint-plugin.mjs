// A rule that oxlint lacks. See "What keeps it so" in docs/determinism.md.
const noExponent = {
  create(context) {
    const check = (node) => {
      if (!node.operator.startsWith('**')) return;
      context.report({
        node,
        message: 'Engines round ** differently; multiply, or use pow from src/math/portable.ts.',
      });
    };
    return { BinaryExpression: check, AssignmentExpression: check };
  },
};

export default { meta: { name: 'replay' }, rules: { 'no-exponent': noExponent } };
