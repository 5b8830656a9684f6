# The page: a title, a key, and a grid of panels. Everything is placed here, in inches, because
# gnuplot's own guesses at the size of text differ from one terminal to the next. A user's text
# is never part of a command: it stays in a variable, which the command names.
line_height = 1.3 * em
gap_x = 5.15 * em         # left of a panel, for its tics and label
gap_y = 3.2 * em          # below it
page_edge = 1.1 * em      # on the right, for half a tic label
page_tallest = 8.
bar_room = 5.2 * em

array key_text[400]
array key_pen[400]
key_count = 0
key_sample = 3 * em
key(text, pen) = (key_count == |key_text| || (sum [key_k=1:key_count] (key_text[key_k] eq text)) > 0 ? 0 \
    : (key_count = key_count + 1, key_text[key_count] = text, key_pen[key_count] = pen, 0), '')
key_series(kind) = 'do for [i=1:n] { eval key(plain(name[i]), ' . kind . '_pen(style[i])) }'

# The key fills columns, each as wide as its longest entry, in the fewest rows that fit the page.
key_column(c, rows) = (key_widest = 0, sum [key_k=c * rows + 1:min((c + 1) * rows, key_count)] \
    (key_widest = max(key_widest, text_width(key_text[key_k]))), key_sample + key_widest + 1.1 * em)
key_left(c, rows) = sum [key_c=0:c - 1] key_column(key_c, rows)
key_width(rows) = key_left((key_count - 1) / rows + 1, rows) - 1.1 * em
key_rows_from(rows) = rows >= key_count || key_width(rows) <= page_w - 0.5 * em ? rows : key_rows_from(rows + 1)

# What a layout of `a` panels across leaves for each panel, on a page of a given height.
panel_title(p) = ''
lettered(p) = (page_panels == 1 ? '' : page_panels > 26 ? sprintf('(%d) ', p) \
    : '(' . 'abcdefghijklmnopqrstuvwxyz'[p:p] . ') ') . panel_title(p)
down_with(a) = (page_panels - 1) / a + 1
width_with(a) = (page_w - page_edge) / a - gap_x
title_room(a) = max(width_with(a) + gap_x - 0.5 * em, 3 * em)
title_height(a) = (page_most = 0, sum [page_p=1:page_panels] \
    (page_most = max(page_most, line_count(lettered(page_p), title_room(a)))), page_most * line_height + (page_most ? 0.6 : 1) * em)
height_with(a, total) = (total - page_head) / down_with(a) - gap_y - title_height(a)

# Within a given height, the best layout shrinks the suggested panel least. With the height free,
# panels are stacked only once they would be too narrow.
merit(a, total) = min(width_with(a) / page_wish_w, height_with(a, total) / page_wish_h) \
    * (page_panels % a ? 0.9 : 1) * (a == page_wish_across ? 1.15 : 1)
best_across(total) = (page_best = 1, sum [page_a=2:min(page_panels, 8)] \
    (merit(page_a, total) > merit(page_best, total) ? (page_best = page_a) : 0), page_best)
widest_across(a) = a == 1 || (width_with(a) >= 0.6 * page_wish_w && (a == page_wish_across || page_panels % a == 0)) \
    ? a : widest_across(a - 1)
free_height(a) = page_head + down_with(a) * (gap_y + title_height(a) \
    + page_wish_h * min(width_with(a) / page_wish_w, a < page_wish_across ? 0.72 : 1.15)**(page_to_scale ? 1 : 0.8))
page_to_scale = 0

page(panels, across, w, h, title) = ( \
    page_panels = panels, page_wish_across = min(across, panels), page_wish_w = w, page_wish_h = h, panel_number = 0, \
    page_w = figure_width > 0 ? figure_width : page_wish_across * (w + gap_x) + page_edge, \
    page_title = figure_title eq 'none' ? '' : figure_title ne '' ? figure_title \
        : title . (title ne '' && body ne '' ? ', ' : '') . plain(body), \
    page_title_lines = line_count(page_title, page_w - em), \
    key_rows = key_count ? key_rows_from(1) : 0, \
    page_head = (page_title_lines + key_rows) * line_height + (page_title_lines && key_rows ? 0.65 : 0.4) * em, \
    page_across = figure_height > 0 ? best_across(figure_height) : widest_across(page_wish_across), \
    page_h = figure_height > 0 ? figure_height : figure_width > 0 ? free_height(page_across) \
        : page_head + down_with(page_across) * (h + gap_y + title_height(page_across)), \
    figure_width > 0 && figure_height == 0 && page_h > page_tallest \
        ? (page_h = page_tallest, page_across = best_across(page_h)) : 0, \
    page_title_height = title_height(page_across), \
    cell_w = width_with(page_across), cell_h = height_with(page_across, page_h), \
    min(cell_w, cell_h) < 2.5 * em \
        ? "print 'ibspec: its panels do not fit; choose a larger --size, a smaller --font or fewer cases'; exit status 3" \
        : 'set terminal ' . terminal(page_w, page_h) . '; set output target; set multiplot')

page_of(panels, title) = panels == 1 ? page(1, 1, 4.4, 2.9, title) : page(panels, panels <= 4 ? 2 : 3, 2.7, 1.9, title)

# Labels 901 and up are the page's own.
place(tag, text, x, y, how) = sprintf('set label %d say(%s) at screen %f, %f %s front; ', tag, text, x / page_w, y / page_h, how)
frame_panel(left, bottom, w, h) = (panel_left = left, panel_bottom = bottom, panel_w = w, panel_h = h, \
    panel_lines = line_count(lettered(panel_number), title_room(page_across)), \
    sprintf('set lmargin at screen %f; set rmargin at screen %f; set bmargin at screen %f; set tmargin at screen %f; ', \
            left / page_w, (left + w) / page_w, bottom / page_h, (bottom + h) / page_h) \
    . x_label(panel_xlabel) . y_label(panel_ylabel, gap_x) . title_lines(1))
x_label(text) = (panel_xlabel = text, place(901, 'panel_xlabel', panel_left + panel_w / 2, panel_bottom - 2.3 * em, 'center'))
y_label(text, tic_width) = (panel_ylabel = text, place(902, 'panel_ylabel', \
    panel_left - min(tic_width + 1.9 * em, gap_x - 1.05 * em), panel_bottom + panel_h / 2, 'center rotate by 90'))
title_line(k) = line_of(lettered(panel_number), title_room(page_across), k)
title_lines(k) = k > panel_lines ? '' : place(910 + k, sprintf('title_line(%d)', k), \
    min(panel_left + panel_w / 2, cell_left + cell_w + 0.5 * em - text_width(title_line(k)) / 2), \
    panel_bottom + panel_h + 0.25 * em + (panel_lines - k + 0.5) * line_height, 'center') . title_lines(k + 1)

fresh_axes = 'unset label; unset arrow; unset object; unset logscale; unset colorbox; unset key; ' \
    . 'set xrange [*:*]; set yrange [*:*]; set offsets 0, 0, 0, 0; set border 3 linewidth 0.8; ' \
    . 'set tics nomirror out scale 0.5, 0.25; set xtics autofreq offset 0, text_is_tex || format eq "gif" ? 0.4 : 0.6; set ytics autofreq offset 0.4, 0; ' \
    . 'unset mxtics; unset mytics; ' . (text_is_tex ? "set format '$%h$'; " : "set format '%h'; set minussign; ") \
    . "set grid back linetype 1 linecolor rgb '#EEEEEE' linewidth 0.6; "
panel(xlabel, ylabel) = (panel_xlabel = xlabel, panel_ylabel = ylabel, \
    cell_left = panel_number % page_across * (cell_w + gap_x) + gap_x, \
    cell_bottom = page_h - page_head - (panel_number / page_across + 1) * (cell_h + gap_y + page_title_height) + gap_y, \
    panel_number = panel_number + 1, fresh_axes . frame_panel(cell_left, cell_bottom, cell_w, cell_h))

# The title and the key are drawn last, over the whole page. Each entry is a plot of its own.
key_entry(k) = sprintf("set key at screen %f, %f left center Left reverse samplen %g; ", \
        (max((page_w - key_width(key_rows)) / 2, 0) + key_left((k - 1) / key_rows, key_rows) - 0.3 * em) / page_w, \
        key_y(k) / page_h, format eq 'svg' ? 1.9 : 2.4) \
    . place(901, sprintf('key_text[%d]', k), \
            max((page_w - key_width(key_rows)) / 2, 0) + key_left((k - 1) / key_rows, key_rows) + key_sample, key_y(k), 'left') \
    . 'plot 2 lc rgb grey notitle, keyentry ' . key_pen[k] . " title ' '"
key_y(k) = page_h - page_head + (key_rows - (k - 1) % key_rows - 0.5) * line_height
page_line(k) = place(901, sprintf('line_of(page_title, page_w - em, %d)', k), page_w / 2, \
                     page_h - 0.3 * em - (k - 0.5) * line_height, 'center') . 'plot 2 lc rgb grey notitle'
end_frame = fresh_axes . 'unset border; unset tics; unset grid; set xrange [0:1]; set yrange [0:1]; set samples 2; ' \
    . 'do for [page_k=1:page_title_lines] { eval page_line(page_k) }; ' \
    . 'do for [page_k=1:key_count] { eval key_entry(page_k) }; unset multiplot'
next_frame = 'panel_number = 0; set multiplot'
close = end_frame . '; unset output'
