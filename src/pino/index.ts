export type { LogKeys } from './ids.ts';
export { traceMixin, type TraceMixinOptions } from './mixin.ts';
