// What `BitecsCrowd.load()` gives, beside bitECS.
export * from '../index.js';
export * from '../systems/babylon/index.js';
