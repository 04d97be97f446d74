// Each generator builds a client of a document in a folder, with its driver and the manual's example. It gives the
// commands that start the two, and the order in which its methods take a route's parameters and body.
import { execFileSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const run = (cwd, program, ...words) => execFileSync(program, words, { cwd, encoding: 'utf8', maxBuffer: 1e8 });

const manual = readFileSync(here('../../docs/clients.md'), 'utf8');
const blockOf = (language) => manual.split(`\`\`\`${language}\n`)[1].split('```')[0];

/** The options that the manual gives after `start`, so that what is tried is what users are told. */
const optionsAfter = (start) => manual.replaceAll('\\\n', '').split(start)[1].split('\n')[0].trim().split(/\s+/);

const NSWAG = 'nswag@14.7.1';

function csharp(folder, url) {
  const archive = run(folder, 'npm', 'pack', '--silent', NSWAG).trim();
  run(folder, 'tar', '-xzf', archive);
  // The build for .NET Framework, which Mono runs.
  const tools = join(folder, 'package/bin/binaries/Win');
  run(folder, 'mono', join(tools, 'NSwag.exe'), 'openapi2csclient', ...optionsAfter('nswag openapi2csclient'));
  copyFileSync(join(tools, 'Newtonsoft.Json.dll'), join(folder, 'Newtonsoft.Json.dll'));
  writeFileSync(join(folder, 'Example.cs'), blockOf('csharp').replace('http://127.0.0.1:3000', url));
  const libraries =
    '-r:Newtonsoft.Json.dll,System.Net.Http,System.Runtime.Serialization,System.ComponentModel.DataAnnotations';
  run(folder, 'mcs', libraries, '-out:Driver.exe', here('Driver.cs'), 'Client.cs');
  run(folder, 'mcs', libraries, '-out:Example.exe', 'Example.cs', 'Client.cs');
  return {
    driver: ['mono', 'Driver.exe'],
    example: ['mono', 'Example.exe'],
    order: (parameters, body) => [...parameters, ...body],
    // Mono's own conversion between text and doubles can miss the last bit.
    rounding: Number.EPSILON,
  };
}

const DEBIAN_JARS = [
  'httpclient5',
  'httpcore5',
  'httpcore5-h2',
  'jackson-jaxrs-json-provider',
  'geronimo-annotation-1.3-spec',
];

function java(folder, url) {
  if (!process.env.OPENAPI_GENERATOR_JAR) throw new Error('Set OPENAPI_GENERATOR_JAR to openapi-generator-cli.jar');
  const jar = resolve(process.env.OPENAPI_GENERATOR_JAR);
  run(folder, 'java', '-jar', jar, 'generate', ...optionsAfter('openapi-generator-cli generate'));
  writeFileSync(join(folder, 'Example.java'), blockOf('java').replace('http://127.0.0.1:3000', url));
  const sources = readdirSync(folder, { recursive: true }).filter((path) => /src.main.*\.java$/.test(path));
  // The generator's own jar holds Jackson.
  const classPath = ['classes', ...DEBIAN_JARS.map((name) => `/usr/share/java/${name}.jar`), jar].join(delimiter);
  const flags = ['-nowarn', '-proc:none', '-encoding', 'UTF-8', '-cp', classPath, '-d', 'classes'];
  run(folder, 'javac', ...flags, here('Driver.java'), 'Example.java', ...sources);
  const start = ['java', `-Djava.io.tmpdir=${folder}`, '-Dlogback.configurationFile=quiet.xml', '-cp', classPath];
  // Its logger would write among the replies.
  writeFileSync(join(folder, 'quiet.xml'), '<configuration><root level="OFF"/></configuration>');
  return {
    driver: [...start, 'Driver'],
    example: [...start, 'Example'],
    order: (parameters, body) => [...body, ...parameters],
    rounding: 0,
  };
}

export const GENERATORS = { csharp, java };
