# A surface in space, coloured by a value in each panel. Every pixel of solid_pixels.csv names a
# patch, and a panel's rows of solid_patches.csv become a palette with a colour for each patch.

# Nine colours make each scale: viridis, by van der Walt and Smith, and Brewer's blue and red.
array stops[18] = [0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725, \
                   0x2166AC, 0x4393C3, 0x92C5DE, 0xD1E5F0, 0xF7F7F7, 0xFDDBC7, 0xF4A582, 0xD6604D, 0xB2182B]
stop_part(s, shift) = mono ? 0.15 + 0.85 * s / 8. : ((stops[9 * about_zero[i] + s + 1] >> shift) & 255) / 255.
part_at(t, shift) = (solid_stop = int(min(8 * t, 7)), \
    (solid_stop + 1 - 8 * t) * stop_part(solid_stop, shift) + (8 * t - solid_stop) * stop_part(solid_stop + 1, shift))
stops_from(s) = sprintf('%d %f %f %f', s, stop_part(s, 16), stop_part(s, 8), stop_part(s, 0)) . (s < 8 ? ', ' . stops_from(s + 1) : '')

# Looking a colour up is far quicker than mixing it. The last three are paper, ink and a bare surface.
levels = 256
paper = levels + 1; ink = levels + 2; bare = levels + 3
array red[bare]; array green[bare]; array blue[bare]
set_colour(k, r, g, b) = (red[k] = r, green[k] = g, blue[k] = b, '')
mix_level(k, t) = set_colour(k, part_at(t, 16), part_at(t, 8), part_at(t, 0))
eval set_colour(paper, 1, 1, 1) . set_colour(ink, 0.2, 0.2, 0.2)
eval mono ? set_colour(bare, 0.95, 0.95, 0.95) : set_colour(bare, 0.80, 0.89, 0.97)

# In grey, a deep shadow could be taken for a low value.
shadow = mono && coloured[1] ? 0.25 : 0.6
take_patch(patch, light) = (solid_light = patch < 2 ? 1 : 1 - shadow * (1 - light), \
    solid_level = patch < 2 ? paper + patch : valid(4) ? int(1.5 + (levels - 1) * (column(4) - low) / (high - low)) : bare, patch)

# A value that is constant but for round-off gets one colour.
peak(i) = max(abs(least[i]), abs(most[i]))
pad(i) = peak(i) == 0 ? 1 : !about_zero[i] && most[i] - least[i] <= 1e-7 * peak(i) ? 0.1 * peak(i) : 0
bottom_of(i) = (about_zero[i] ? -peak(i) : least[i]) - pad(i)
top_of(i) = (about_zero[i] ? peak(i) : most[i]) + pad(i)

# The bar is a plot of its own, since it needs another palette. A shared power of ten stands above it.
bar_tics(low, high, count) = (solid_step = step_for(low, high, count), \
    step_tics(ceil(low / solid_step - 1e-9), high, solid_step, shared_power(max(abs(low), abs(high)))))
colour_bar(low, high) = (solid_h = max(0.8 * panel_h, min(panel_h, 6 * em)), solid_y = panel_bottom + (panel_h - solid_h) / 2, \
    solid_x = panel_left + panel_w + 0.7 * em, solid_power = shared_power(max(abs(low), abs(high))), \
    solid_h = solid_h - (solid_power ? 1.3 * em : 0), solid_text = sprintf('$×10^{%d}$', solid_power), \
    solid_tics = bar_tics(low, high, min(solid_h / (1.5 * em), 6)), \
    sprintf('set cbrange [%.15g:%.15g]; set cbtics (%s) nomirror out scale 0.4 offset -0.7, 0; ', low, high, solid_tics[3:*]) \
    . sprintf('set colorbox user origin screen %f, %f size screen %f, %f; set border 0 linewidth 0.6; ', solid_x / page_w, solid_y / page_h, \
              0.6 * em / page_w, solid_h / page_h) \
    . (solid_power ? place(903, 'solid_text', solid_x, solid_y + solid_h + em, 'left') : '') \
    . 'set xrange [0:1]; set yrange [0:1]; plot 2 lc palette frac 0')

# The axes, as arrows in the corner of the first panel. (a, b) is the direction of one on the page.
set angles degrees
triad_x = 1.9 * em
triad_y = em * (0.5 + 1.9 * max(0.3, max(sin(elevation) * cos(azimuth), sin(elevation) * sin(azimuth))))
axis_arrow(letter, a, b) = a**2 + b**2 < 0.03 ? '' \
    : sprintf('set arrow from screen %f, %f rto screen %f, %f head filled size screen %f, 18 fixed lw 0.7 lc rgb grey front; ', \
              (solid_x + triad_x) / page_w, (solid_y + triad_y) / page_h, 1.3 * em * a / page_w, 1.3 * em * b / page_h, 0.3 * em / page_w) \
    . place(920 + strstrt('xyz', letter), "'" . math(letter) . "'", solid_x + triad_x + a * em * (1.3 + 0.45 / sqrt(a**2 + b**2)), \
            solid_y + triad_y + b * em * (1.3 + 0.6 / sqrt(a**2 + b**2)), 'center')
triad(x, y) = (solid_x = x, solid_y = y, axis_arrow('x', -sin(azimuth), -sin(elevation) * cos(azimuth)) \
    . axis_arrow('y', cos(azimuth), -sin(elevation) * sin(azimuth)) . axis_arrow('z', 0, cos(elevation)))

aspect = 1. * pixels_high[1] / pixels_wide[1]
side = (n == 1 ? 3.2 : n <= 4 ? 2.1 : 1.6) / max(aspect, 1) * (aspect < 0.6 ? 1.25 : 1)
axis_widest = 2.3 * em
do for [i=1:n] { if (coloured[i]) { solid_tics = bar_tics(bottom_of(i), top_of(i), 6) } }
bar_width = coloured[1] ? 2.1 * em + axis_widest : 0
gap_x = 1.6 * em
gap_y = 2.2 * em
page_edge = 0.4 * em
page_to_scale = 1
panel_title(p) = (symbol[p] eq '' ? '' : math(symbol[p]) . (name[p] eq '' ? '' : ', ')) . plain(name[p])
eval page(n, exists('across') ? across : n == 2 || n == 4 ? 2 : n == 7 || n == 8 || n > 9 ? 4 : 3, max(side, 1) + bar_width, max(side * aspect, 0.9), \
          heading . (heading ne '' && subject ne '' ? ', ' : '') . plain(subject))
do for [i=1:n] {
    eval panel('', '')
    pixel = min(max(cell_w - bar_width, em) / pixels_wide[i], cell_h / pixels_high[i])
    wide = pixel * pixels_wide[i]
    tall = max(pixel * pixels_high[i], min(cell_h, 6 * em))
    eval frame_panel(cell_left + (cell_w - bar_width - wide) / 2, cell_bottom + (cell_h - tall) / 2, wide, tall)
    unset tics
    unset border
    unset grid
    if (i == 1) { eval triad(max(panel_left - 2 * em, 0.2 * em), panel_bottom - 2 * em) }
    low = bottom_of(i)
    high = top_of(i)
    do for [k=1:levels] { eval mix_level(k, (k - 1.) / (levels - 1)) }

    # Only columns that are known by their numbers can make a palette or a matrix.
    unset datafile columnheaders
    set palette file 'solid_patches.csv' skip 1 @rows using (take_patch($1, $3)):(solid_light * red[solid_level]) \
        :(solid_light * green[solid_level]):(solid_light * blue[solid_level])
    set cbrange [0:last[i] - first[i]]
    set xrange [-0.5:pixels_wide[i] - 0.5]
    middle = first_row[i] + (pixels_high[i] - 1) / 2.
    set yrange [middle - tall / pixel / 2:middle + tall / pixel / 2]
    plot 'solid_pixels.csv' skip 1 matrix every ::0:first_row[i]:pixels_wide[i] - 1:first_row[i] + pixels_high[i] - 1 with image
    if (coloured[i]) {
        unset label
        unset arrow
        eval 'set palette defined (' . stops_from(0) . '); ' . colour_bar(low, high)
    }
}
eval close
