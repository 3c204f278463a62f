export const JUDGEMENTS = ['interesting', 'unsure', 'interference'] as const;
export type Judgement = (typeof JUDGEMENTS)[number];
