export { writeAtomically, writeFileAtomically } from './atomic.ts';
export { errorMessage, explainRead, explainWrite, InputError, OutputError } from './errors.ts';
export { identifyFile, identityKey, type FileIdentity } from './identity.ts';
export { expandInputs } from './inputs.ts';
export { safeName } from './names.ts';
export { packagePath, programVersion } from './package.ts';
export type { StageContext } from './stage.ts';
export { artifactKey, ensureArtifact, hashOf, type Artifact, type ArtifactName } from './store.ts';
export { decodeText, readText } from './text.ts';
