// Enters maintenance: the dialog that asks for a name and a note, and the receipt
// that offers to undo it.

import { asApiError, postRecord } from "./api.js";
import { sentence } from "./format.js";
import { icon } from "./icons.js";
import { redraw, refresh } from "./live.js";
import { h } from "../third_party/preact/preact.mjs";
import { recall, remember } from "./storage.js";
import { WRONG_TOKEN, takeToken, tokenFields } from "./token.js";
import { field } from "./widgets.js";
import { axisTitle } from "./words.js";

// The daemon's limits, in characters.
const NAME_LENGTH = 200;
const NOTE_LENGTH = 2000;
/** For so long, entering the same again after a lost answer is a retry. */
const RETRY_WINDOW_MS = 15 * 60_000;

/**
 * @typedef {object} Intent
 * @property {Action} action
 * @property {AxisName} on
 * @property {[string, string][]} targets each a target and its label; several give a choice
 * @property {string} effect what the entry will do
 */

/** @type {Record<Action, {button: string, title: string, submit: string}>} */
const WORDS = {
  lubricated: { button: "Lubricated", title: "Record a lubrication", submit: "Record" },
  replaced: { button: "Replaced", title: "Record a replacement", submit: "Record" },
  acknowledge: { button: "Acknowledge", title: "Acknowledge an alert", submit: "Acknowledge" },
  undo: { button: "Undo", title: "Undo an entry", submit: "Undo the entry" },
};

/** @type {(Intent & {busy?: boolean, problem?: string, asksToken: boolean}) | undefined} */
let draft;
/** @type {Outcome | undefined} */
let receipt;
/** The ids of records whose fate is unknown. The daemon lets an id act once. @type {Map<string, {id: string, at: number}>} */
const unanswered = new Map();

/** @param {string} key */
function idFor(key) {
  const earlier = unanswered.get(key);
  if (earlier && Date.now() - earlier.at < RETRY_WINDOW_MS) return earlier.id;
  // randomUUID is missing on plain HTTP.
  const id = `page-${Array.from(crypto.getRandomValues(new Uint32Array(3)), (n) => n.toString(36)).join("")}`;
  unanswered.set(key, { id, at: Date.now() });
  return id;
}

/** A double click's second half would hit whatever the first half has put under the pointer. @param {MouseEvent} event */
const isSecondClick = (event) => event.detail > 1;

/** @param {Intent} intent */
export function recordButton(intent) {
  /** @param {MouseEvent} event */
  function open(event) {
    if (isSecondClick(event)) return;
    draft = { ...intent, asksToken: !recall("token") };
    redraw();
    document.querySelector("dialog")?.showModal();
  }
  const { button } = WORDS[intent.action];
  const label = `${button}: ${axisTitle(intent.on)}, ${intent.targets[0][1]}`;
  return h("button", { type: "button", "data-action": intent.action, "aria-label": label, onClick: open }, button);
}

/** @param {SubmitEvent} event */
async function submit(event) {
  event.preventDefault();
  const sent = draft;
  if (!sent || sent.busy) return;
  const form = new FormData(/** @type {HTMLFormElement} */ (event.currentTarget));
  const [target, by, note] = ["target", "by", "note"].map((name) => String(form.get(name)).trim());
  const key = JSON.stringify([axisTitle(sent.on), sent.action, target]);
  takeToken(form);
  remember("name", by, true);
  Object.assign(sent, { busy: true, problem: "" });
  redraw();
  try {
    receipt = await postRecord(sent.on, { id: idFor(key), action: sent.action, target, by, note });
    unanswered.delete(key);
    if (sent.action === "undo") unanswered.clear(); // What was undone may be entered anew.
    if (draft === sent) close();
  } catch (thrown) {
    const error = asApiError(thrown);
    sent.busy = false;
    sent.problem = explain(error, sent.action);
    if (error.status === 401) {
      sent.asksToken = true;
      remember("token", "", false);
    }
  }
  refresh();
}

/** @param {import("./api.js").ApiError} error @param {Action} action */
function explain({ status, message }, action) {
  if (status === 422 && action === "undo") return "Only an axis's latest entries can be undone, and each only once.";
  if (status === 0) return "The daemon did not answer. Send it again: it will count only once.";
  return status === 401 ? WRONG_TOKEN : sentence(message);
}

/** @param {Event} [event] a dialog that is gone may still report its closing */
function close(event) {
  if (event?.target instanceof Node && !event.target.isConnected) return;
  document.querySelector("dialog")?.close();
  draft = undefined;
  redraw();
}

/** The fields hold their own text, so that no update can touch it. @param {Status["changes"] | undefined} changes */
export function recordDialog(changes) {
  if (!draft) return null;
  const { action, on, targets, effect, busy, problem, asksToken } = draft;
  const refused = changes === "refused";
  const name = recall("name");
  return h("dialog", { "aria-labelledby": "record-title", onClose: close },
    h("form", { class: "form", onSubmit: submit },
      h("h2", { id: "record-title" }, WORDS[action].title),
      h("p", { class: "subject" }, h("strong", null, axisTitle(on)), targets.length === 1 && [" · ", targets[0][1]]),
      targets.length === 1
        ? h("input", { type: "hidden", name: "target", value: targets[0][0] })
        : field("What", h("select", { name: "target" }, targets.map(([value, label]) => h("option", { value }, label)))),
      h("p", { class: "quiet" }, effect),
      field("Your name", h("input", { name: "by", required: true, maxLength: NAME_LENGTH, autocomplete: "name", defaultValue: name })),
      field("Note (optional)", h("textarea", { name: "note", rows: 3, maxLength: NOTE_LENGTH })),
      changes === "token" && asksToken && tokenFields(),
      h("p", { class: "problem", role: "alert" },
        refused ? "This daemon listens on the network without a token, so it takes no entries. Set http.token and reload it." : problem),
      h("div", { class: "buttons" },
        h("button", { type: "button", onClick: close }, "Cancel"),
        h("button", {
          class: "primary", disabled: refused, "aria-disabled": busy,
          onClick: (/** @type {MouseEvent} */ event) => isSecondClick(event) && event.preventDefault(),
        }, busy ? "Sending…" : WORDS[action].submit))));
}

/** Gives nothing for what cannot be undone: an undo, or a signal of the machine. @param {HistoryEvent} event */
export const undoButton = (event) =>
  event.record && event.record.action !== "undo" && event.record.via !== "plc" &&
  recordButton({
    action: "undo", on: event, targets: [[event.id, event.message]],
    effect: "The counters go back to what they would be without that entry. The history keeps both.",
  });

export function recordReceipt() {
  function dismiss() {
    receipt = undefined;
    redraw();
  }
  return h("div", { role: "status" }, receipt &&
    h("div", { id: "receipt", tabIndex: -1, class: receipt.stored ? "ok" : "warning" },
      icon(receipt.stored ? "ok" : "warning"),
      h("p", null,
        h("strong", null, axisTitle(receipt.event)), " ", receipt.event.message,
        receipt.duplicate && " It had been recorded already, and counts once.",
        !receipt.stored && " It is only in memory until the daemon's disk works again."),
      undoButton(receipt.event),
      h("button", { class: "plain", onClick: dismiss }, "Close")));
}
