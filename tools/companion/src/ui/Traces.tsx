import { type Scope, SCOPE_SECONDS } from '../signal/scope.ts';
import { list } from './format.ts';
import { livePlot, type View } from './livePlot.ts';
import { usePlot } from './plot.ts';

export function Traces({ scope, names, view, lane }: { scope: Scope; names: readonly string[]; view: View; lane: number }) {
  const holder = usePlot((element, gone) => livePlot(element, gone, scope, names, view, lane), [scope, names, view, lane]);
  return <div class="plot" ref={holder} role="img" aria-label={`The last ${SCOPE_SECONDS} seconds of ${list(names)}`} />;
}
