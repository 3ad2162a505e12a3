// A queue that is only a folder, a file to a message, so that the demo needs no broker.
const { readdir, readFile, rename, rm, writeFile } = require('node:fs/promises');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');

const folder = process.env.QUEUE_FOLDER;

exports.send = async function send(message) {
  const file = path.join(folder, String(process.hrtime.bigint()));
  await writeFile(`${file}.part`, JSON.stringify(message));
  await rename(`${file}.part`, `${file}.json`);
};

/** The oldest message, or after a short wait, nothing. */
exports.receive = async function receive() {
  const [name] = (await readdir(folder)).filter((entry) => entry.endsWith('.json')).sort();
  if (!name) return sleep(10);
  const text = await readFile(path.join(folder, name), 'utf8');
  await rm(path.join(folder, name));
  return JSON.parse(text);
};
