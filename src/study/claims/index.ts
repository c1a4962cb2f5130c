export { checkClaim, needsAccesses } from './check-claim';
export { judge } from './judge';
export { type Claim, claimSchema } from './schema';
