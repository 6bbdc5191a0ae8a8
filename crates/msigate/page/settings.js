// What the browser remembers. Where storage is forbidden, it lasts until the page is closed.

/**
 * @param {string} name
 */
function setting(name) {
  let value = "";
  try {
    value = localStorage.getItem(name) ?? "";
  } catch (error) {
    console.info(error);
  }
  return {
    get: () => value,
    /** @param {string} chosen */
    set(chosen) {
      value = chosen;
      try {
        localStorage.setItem(name, chosen);
      } catch (error) {
        console.info(error);
      }
    },
  };
}

/** `day`, `night`, or empty to follow the system. */
export const palette = setting("palette");
/** `on` or empty. */
export const sound = setting("sound");
