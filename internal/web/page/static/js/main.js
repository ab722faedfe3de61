// Starts the page, and keeps the keyboard's place through its updates.

import { redraw, startLive } from "./live.js";
import { render } from "../third_party/preact/preact.mjs";
import { focusHeading, screen } from "./screen.js";

const root = /** @type {HTMLElement} */ (document.getElementById("app"));

function draw() {
  const focused = document.activeElement;
  const { title, tree } = screen();
  document.title = title;
  render(tree, root);
  if (!(focused instanceof HTMLElement) || focused === document.body || document.activeElement !== document.body) return;
  // A row that moves drops the focus, and one whose job is done takes it away.
  const heir = focused.isConnected ? focused : document.getElementById("receipt");
  if (heir) heir.focus({ preventScroll: true });
  else focusHeading();
}

addEventListener("hashchange", () => {
  redraw();
  scrollTo(0, 0);
  focusHeading();
});
startLive(draw);
