// Fits a map's type to its cells. Where a cell has no room for its cause, the colour alone gives it.
const cell = cb_obj.inner_width / columns;
if (cell > 0) {
  const size = Math.floor(Math.min(usual, cell / 3.05));
  const text = cell < 6 * size ? { field: "text", transform: first_line } : { field: "text" };
  glyph.setv({ text, text_font_size: `${size}px` }, { sync: false });
  axis.setv({ major_label_text_font_size: `${Math.min(size, (12 / 13) * usual)}px` }, { sync: false });
}
