/** The type with its optional keys made required at every depth, so that they count in a comparison. */
type Complete<Type> = Type extends object ? { [Key in keyof Type]-?: Complete<Type[Key]> } : Type;

export type Same<A, B> = [A, B, Complete<A>, Complete<B>] extends [B, A, Complete<B>, Complete<A>] ? true : false;

/** Fails to compile unless the claim is true. */
export type Holds<Claim extends true> = Claim;
