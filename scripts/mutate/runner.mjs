// A test runner for Stryker that stays in one process. Stryker's Vitest runner starts a worker and loads every package
// again for each mutant, which costs far more than these tests do.
import { basename } from 'node:path';
import { compileTestFile } from './test-file.mjs';

const [PASSED, FAILED] = [0, 1];

// Mutated code reads the active mutant from here, and counts here what each test covers.
globalThis.__stryker__ ??= {};
const stryker = globalThis.__stryker__;

async function runTest(test, cleanUps) {
  const started = Date.now();
  try {
    await test.run();
    return { status: PASSED, timeSpentMs: Date.now() - started };
  } catch (error) {
    return { status: FAILED, timeSpentMs: Date.now() - started, failureMessage: String(error) };
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}

class InProcessRunner {
  files = new Map();

  capabilities() {
    return { reloadEnvironment: true };
  }

  async compile(fileNames) {
    for (const name of fileNames) if (!this.files.has(name)) this.files.set(name, await compileTestFile(name));
  }

  load(fileName) {
    stryker.currentTestId = undefined;
    return this.files.get(fileName)();
  }

  /** Runs every test once, without a mutant. */
  async dryRun({ testFiles }) {
    await this.compile(testFiles);
    const results = [];
    for (const fileName of testFiles) {
      const { tests, cleanUps } = await this.load(fileName);
      for (const [index, test] of tests.entries()) {
        const id = `${fileName}#${index}`;
        stryker.currentTestId = id;
        results.push({ id, fileName, name: test.name, ...(await runTest(test, cleanUps)) });
      }
    }
    return { status: 'complete', tests: results, mutantCoverage: stryker.mutantCoverage };
  }

  /** `testFilter` names the tests that cover the mutant, or whole files if it is in code that runs on loading. */
  async mutantRun({ activeMutant, hitLimit, testFilter, sandboxFileName }) {
    const fileNames = [...new Set(testFilter.map((id) => id.replace(/#\d+$/, '')))];
    // Stryker starts a new runner after a timeout, without another dry run.
    await this.compile(fileNames);
    // The test beside the mutated file is the likeliest to fail.
    const isBeside = (name) => Number(name === sandboxFileName.replace(/\.ts$/, '.test.ts'));
    fileNames.sort((a, b) => isBeside(b) - isBeside(a));

    Object.assign(stryker, { activeMutant: activeMutant.id, hitLimit, hitCount: 0 });
    let nrOfTests = 0;
    const killed = (killedBy, failureMessage) => ({ status: 'killed', killedBy, failureMessage, nrOfTests });
    for (const fileName of fileNames) {
      const loaded = await this.load(fileName).catch((error) => ({ error }));
      if (loaded.error) return killed([], `${basename(fileName)} did not load: ${loaded.error}`);
      for (const [index, test] of loaded.tests.entries()) {
        const id = `${fileName}#${index}`;
        if (!testFilter.includes(id) && !testFilter.includes(fileName)) continue;
        nrOfTests++;
        const { status, failureMessage } = await runTest(test, loaded.cleanUps);
        if (status === FAILED) return killed([id], failureMessage);
      }
    }
    return { status: 'survived', nrOfTests };
  }
}

export const strykerPlugins = [{ kind: 'TestRunner', name: 'in-process', injectableClass: InProcessRunner }];
