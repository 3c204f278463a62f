export { CARD_VERSION, FieldName, ModelCard, Provider } from './card.ts';
export { CARD_FILE, detailsOf, locateModel, MODEL_FILE, resolveModel, shippedModels, type ModelRef } from './locate.ts';
export { CELLS, RadioDetails, SLOT_FIELDS } from './radio.ts';
export { PredictionSettings } from './prediction-settings.ts';
export { searchDefaultsOf } from './search-defaults.ts';
