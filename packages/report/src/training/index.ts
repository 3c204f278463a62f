export { plotLosses } from './losses.ts';
