// A Sparkplug B edge node. Arguments: broker URL, group, node. Each line of
// standard input is a Call, and "ready" is printed once it is connected.
"use strict";

const readline = require("node:readline");
const sparkplug = require("sparkplug-client");

/**
 * @typedef {object} Call
 * @property {"NBIRTH"|"NDATA"|"DBIRTH"|"DDATA"|"DDEATH"} type
 * @property {string} [device]
 * @property {object[]} metrics
 * @property {number} timestamp
 * @property {string} [compress] GZIP or DEFLATE
 */

const [serverUrl, groupId, edgeNode] = process.argv.slice(2);
const client = sparkplug.newClient({
  serverUrl, groupId, edgeNode, clientId: edgeNode, username: "node", password: "node", keepalive: 60,
});

/** @type {Call[]} The births to repeat on request. */
let births = [];

/** @param {Call} call */
function publish(call) {
  const payload = { timestamp: call.timestamp, metrics: [...(call.metrics ?? [])] };
  const options = { compress: Boolean(call.compress), algorithm: call.compress };
  ({
    NBIRTH: () => client.publishNodeBirth(payload, options),
    NDATA: () => client.publishNodeData(payload, options),
    DBIRTH: () => client.publishDeviceBirth(call.device, payload, options),
    DDATA: () => client.publishDeviceData(call.device, payload, options),
    DDEATH: () => client.publishDeviceDeath(call.device, payload),
  })[call.type]();
}

// The answer to this comes after those to the client's own subscriptions.
client.on("birth", () => client.subscribeTopic("ready", { qos: 0 }, () => console.log("ready")));

client.on("ncmd", (/** @type {{metrics: {name: string, value: unknown}[]}} */ command) => {
  if (command.metrics.some((metric) => metric.name === "Node Control/Rebirth" && metric.value === true)) {
    births.forEach(publish);
  }
});

readline.createInterface({ input: process.stdin }).on("line", (/** @type {string} */ line) => {
  /** @type {Call} */
  const call = JSON.parse(line);
  if (call.type === "NBIRTH") births = [];
  if (call.type.endsWith("BIRTH")) births.push(call);
  publish(call);
}).on("close", () => process.exit());
