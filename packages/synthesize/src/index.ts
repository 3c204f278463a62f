export * from './synthesize.public.ts';
