// Lists visible text below WCAG's contrast of 4.5 to 1, and controls without a name.
(() => {
  function luminance(colour) {
    const [r, g, b] = colour.match(/[\d.]+/g).map((v) => v / 255).map((v) => (v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4));
    return 0.2126 * r + 0.7152 * g + 0.0722 * b;
  }
  function background(element) {
    if (element.matches(".part text")) return getComputedStyle(element.parentElement.querySelector("rect")).fill;
    const colour = getComputedStyle(element).backgroundColor;
    return colour === "rgba(0, 0, 0, 0)" ? background(element.parentElement) : colour;
  }
  const faults = new Set();
  for (const element of document.querySelectorAll("#app *")) {
    if (!element.checkVisibility()) continue;
    if (element.matches("a, button, input, select, [role=img]") && !(element.ariaLabel || element.innerText || element.labels?.length)) {
      faults.add(`no name: ${element.outerHTML.slice(0, 80)}`);
    }
    if (![...element.childNodes].some((node) => node.nodeType === Node.TEXT_NODE && node.data.trim())) continue;
    const style = getComputedStyle(element);
    const [dark, light] = [element instanceof SVGElement ? style.fill : style.color, background(element)].map(luminance).sort((a, b) => a - b);
    const contrast = (light + 0.05) / (dark + 0.05);
    if (contrast < 4.5) faults.add(`contrast ${contrast.toFixed(1)}: ${element.textContent.slice(0, 40)}`);
  }
  return [...faults];
})();
