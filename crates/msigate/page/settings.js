// What the browser remembers. Where storage is forbidden, it lasts until the page is closed.

/**
 * @param {"localStorage" | "sessionStorage"} storage
 * @param {string} name
 */
function setting(storage, name) {
  let value = "";
  try {
    value = window[storage].getItem(name) ?? "";
  } catch (error) {
    console.info(error);
  }
  return {
    get: () => value,
    /** @param {string} chosen */
    set(chosen) {
      value = chosen;
      try {
        window[storage].setItem(name, chosen);
      } catch (error) {
        console.info(error);
      }
    },
  };
}

/** `day`, `night`, or empty to follow the system. */
export const palette = setting("localStorage", "palette");
/** `on` or empty. */
export const sound = setting("localStorage", "sound");
/** Kept only as long as the tab. */
export const password = setting("sessionStorage", "password");
