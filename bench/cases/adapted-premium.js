const exponential = { type: 'exponential', rate: 1 };
const lomax = { type: 'lomax', shape: 2.5, scale: 1.5 };
const runningMean = { type: 'running-mean', claims: exponential, arrivalRate: 1, loading: 0.2 };
const operation = 'ruin/adapted-premium';

export default [
  {
    name: 'running mean at 8e-9, to 2%',
    operation,
    request: { model: runningMean, surplus: [100], tolerance: 0.02 },
    targetMs: 3000,
  },
  {
    name: 'running mean, Lomax at 1e-9, to 1%',
    operation,
    request: { model: { ...runningMean, claims: lomax }, surplus: [4e6] },
    targetMs: 1000,
  },
  {
    name: 'moving window at 1e-9, to 2%',
    operation,
    request: { model: { ...runningMean, type: 'moving-window', window: 10 }, surplus: [33], tolerance: 0.02 },
    targetMs: 3000,
  },
  {
    name: 'weighted history at 1e-9, to 1%',
    operation,
    request: {
      model: { type: 'weighted-history', claims: exponential, loading: 0.2, weights: [0.5, 0.3, 0.2] },
      surplus: [22],
    },
    targetMs: 200,
  },
  {
    name: '10 paths given ruin at 8e-9',
    operation: 'paths/adapted-premium',
    request: { model: runningMean, surplus: 100, givenRuin: true },
    targetMs: 500,
  },
];
