// The modules that bring in the large libraries which every fit loads.
import '../src-shared/spec.ts';
import './stats/distributions.ts';
