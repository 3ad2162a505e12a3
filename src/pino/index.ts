export const name = '@org/otel';
