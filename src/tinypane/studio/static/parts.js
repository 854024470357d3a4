// What the page's cards share. Text from the app only ever goes into textContent.

export function fromTemplate(id) {
  return document.getElementById(id).content.firstElementChild.cloneNode(true);
}

export function fill(element, texts) {
  for (const [selector, text] of Object.entries(texts)) {
    const target = element.querySelector(selector);
    if (target.textContent !== text) target.textContent = text;
  }
}

export function formatBytes(count) {
  if (count < 1024 || (count < 100_000 && count % 1024)) return `${count.toLocaleString("en")} B`;
  return count < 2 ** 20 ? `${Math.round(count / 1024)} KB` : `${Math.round(count / 2 ** 20)} MB`;
}

export function makeCard(template, name, summary) {
  const card = fromTemplate(template);
  card.dataset.device = name;
  card.setAttribute("aria-label", name);
  fill(card, { h2: name, ".summary": summary });
  return card;
}

// A choice that outlives the tab, where the browser allows that.
export function remembered(name, value) {
  try {
    if (value !== undefined) localStorage.setItem(`tinypane/studio/${name}`, value);
    return localStorage.getItem(`tinypane/studio/${name}`);
  } catch {
    return value;
  }
}
