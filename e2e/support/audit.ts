import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";

const PHONE = { width: 390, height: 844 };
const LEAST_SELECT_WIDTH = 60;

/** Runs in the page. Wide tables and diagrams scroll by themselves, but the page does not. */
function misfits(leastWidth) {
  const wide = [...document.querySelectorAll("html, header, main")].filter(
    (part) => part.scrollWidth > part.clientWidth + 1,
  );
  const narrow = [...document.querySelectorAll("select")].filter(
    (select) => select.checkVisibility() && select.offsetWidth < leastWidth,
  );
  return [
    ...wide.map((part) => `${part.tagName} is ${part.scrollWidth} px wide`),
    ...narrow.map(
      (select) => `"${select.labels[0]?.innerText ?? select.ariaLabel}" is ${select.offsetWidth} px wide`,
    ),
  ];
}

async function violations(page, runOnly) {
  const axe = new AxeBuilder({ page }).setLegacyMode();
  const { violations } = await axe.options({ resultTypes: ["violations"], runOnly }).analyze();
  return violations.flatMap(({ id, nodes }) =>
    nodes.slice(0, 3).map(({ html }) => `${id}: ${html.slice(0, 160)}`),
  );
}

/** Checks what is on screen, once `ready` is: all of axe in the light theme at a phone's width, and colours in the dark. */
export async function audit(page, name, ready) {
  await expect(ready.first()).toBeVisible();
  await expect(page.locator("[aria-busy=true]")).toHaveCount(0);
  const desk = page.viewportSize();
  await page.emulateMedia({ colorScheme: "dark", reducedMotion: "reduce" });
  expect.soft(await violations(page, ["color-contrast"]), `${name}, dark`).toEqual([]);

  await page.setViewportSize(PHONE);
  await page.emulateMedia({ colorScheme: "light" });
  expect.soft(await violations(page), `${name}, light`).toEqual([]);
  expect.soft(await page.evaluate(misfits, LEAST_SELECT_WIDTH), `${name}, on a phone`).toEqual([]);
  await page.setViewportSize(desk);
}
