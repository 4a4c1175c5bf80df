// The rules for imports in lib/. `npm run lint` checks them, and `docs/architecture.md` explains the folders.

/** The core, lowest first. Each folder may import only from those before it. */
const LAYERS = [
  'base',
  'mail',
  'protocol/crypto',
  'protocol/keys',
  'protocol/dkim2',
  'protocol/dkim1',
  'protocol/(options|bounces|auth-results|best-practice)',
  'share',
  'intake',
  'causes',
  'report',
  'reference',
  'pipeline',
  'views',
  'analyze.ts',
  'lab',
  'lessons',
];

const inLib = (folders) => `^lib/(${folders.join('|')})`;
const TEST = '\\.test\\.ts$';

const forbid = (name, from, to) => ({ name, severity: 'error', from: { pathNot: TEST, ...from }, to });

export default {
  forbidden: [
    forbid('no-cycles', {}, { circular: true }),
    ...LAYERS.map((layer, index) =>
      forbid(
        'imports-only-lower-layers',
        { path: inLib([layer]) },
        { path: inLib([...LAYERS.slice(index + 1), 'hosts']) },
      ),
    ),
    forbid('imports-resolve', {}, { couldNotResolve: true }),
    forbid('lib-has-no-react', { path: '^lib/' }, { path: '^(app|components|node_modules/(react|react-dom|next))/' }),
    forbid(
      'only-node-hosts-use-node',
      { path: inLib([...LAYERS, 'hosts/(worker|mailbox)']) },
      { dependencyTypes: ['core'] },
    ),
    forbid(
      'browser-code-has-no-server',
      { path: '^lib/hosts/(worker|mailbox)/' },
      { path: '^lib/hosts/(server|cli)/' },
    ),
    forbid(
      'node-hosts-have-no-browser',
      { path: '^lib/hosts/(server|cli)/' },
      { path: '^lib/hosts/(worker|mailbox)/' },
    ),
    forbid('only-tests-use-test-helpers', { path: '^lib/(?!testing/)' }, { path: '^lib/testing/' }),
  ],
  options: {
    // TypeScript 7 has no parser that other tools can call. This one reads no JSX, so Biome checks components/.
    parser: 'swc',
    doNotFollow: { path: 'node_modules' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'default'],
      extensions: ['.ts', '.tsx', '.js', '.mjs', '.json'],
    },
  },
};
