/** In characters. It stands apart from the sanitiser, which loads only when HTML is shown. */
export const MAX_HTML_LENGTH = 16 * 2 ** 20;
