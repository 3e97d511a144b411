const options = { hidden: [16], epochs: 10 };
const variants = [
  { d: 0 },
  { d: 1, validation: 0.2 },
  { d: 4, scale: 'global' },
  { selection: 'ladle', bootstrap: 10 },
  { selection: 'validation' },
];

function imagesInClasses(random) {
  const { data } = random.normalMatrix(60, 12);
  return {
    x: { shape: [60, 3, 4], data },
    y: Array.from({ length: 60 }, (_, i) => 'abc'[Number(data[12 * i] > 0) + Number(data[12 * i] > 1)]),
  };
}

function twoResponses(random) {
  const x = random.normalMatrix(60, 4);
  return {
    x,
    y: {
      rows: 60,
      cols: 2,
      data: Float64Array.from({ length: 120 }, (_, i) => x.data[2 * i] + random.normal()),
    },
  };
}

export default {
  nnsdr: { inputs: imagesInClasses, options, variants },
  nnopg: { inputs: twoResponses, options, variants },
};
