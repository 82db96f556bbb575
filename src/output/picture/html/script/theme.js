// The light and the dark theme. The page follows the system until the user chooses.

const THEME_KEY = "gdlkit theme";
/** What white and black become in a picture that is turned dark. */
const DARKEST = 24;
const LIGHTEST = 228;
const DIMMEST = 0.5;

class Theme {
  /** @type {(() => void)[]} */
  listeners = [];
  #system = matchMedia("(prefers-color-scheme: dark)");
  /** @type {string | null} */
  #chosen = null;

  constructor() {
    this.#store((storage) => {
      this.#chosen = storage.getItem(THEME_KEY);
    });
    this.#system.onchange = () => this.#apply();
    this.#apply();
  }

  get isDark() {
    return this.#chosen ? this.#chosen === "dark" : this.#system.matches;
  }

  /** To choose the system's theme is to follow the system again. */
  toggle() {
    const chosen = this.isDark !== this.#system.matches ? null : this.isDark ? "light" : "dark";
    this.#chosen = chosen;
    this.#store((storage) => (chosen ? storage.setItem(THEME_KEY, chosen) : storage.removeItem(THEME_KEY)));
    this.#apply();
  }

  #apply() {
    document.documentElement.style.colorScheme = this.isDark ? "dark" : "light";
    for (const listener of this.listeners) listener();
  }

  /** @param {(storage: Storage) => void} use */
  #store(use) {
    try {
      use(localStorage);
    } catch {
      // The browser allows no storage, so the choice lasts as long as the page.
    }
  }
}

export const theme = new Theme();

/** @param {string} color As `#rrggbb`, perhaps with an opacity. */
function channelsOf(color) {
  return [1, 3, 5].map((at) => Number.parseInt(color.slice(at, at + 2), 16));
}

/**
 * From 0 to 255.
 * @param {string} color
 */
export function brightnessOf(color) {
  const [red, green, blue] = channelsOf(color);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/**
 * The same hue at the opposite brightness, so that text stands out from its ground as it did.
 * @param {string} color
 * @param {boolean} isGround Light text needs a darker ground than dark text a light one, so its middle tones are dimmed.
 */
export function reversed(color, isGround = false) {
  const shift = 255 - 2 * brightnessOf(color);
  const dimming = isGround ? DIMMEST + (1 - DIMMEST) * (1 - brightnessOf(color) / 255) ** 2 : 1;
  const channels = channelsOf(color).map((channel) => {
    const share = Math.min(Math.max((channel + shift) / 255, 0), 1);
    return Math.round(DARKEST + dimming * share * (LIGHTEST - DARKEST)).toString(16);
  });
  return `#${channels.join("")}${color.slice(7)}`;
}
