export { b3Propagator } from '../../propagators/b3.ts';
export { xrayPropagator } from '../../propagators/xray.ts';
