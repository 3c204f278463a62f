export { keepHistory } from '../history/keep.ts';
export { connect, selectsCluster, using, type ClusterOptions, type Temporal } from './connect.ts';
export { runDurably, type DriveOptions, type Work } from './drive.ts';
