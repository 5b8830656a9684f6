# The vorticity and the bodies, frame by frame. A frame is a block of animation.csv, with `down` rows
# that have `across` values after the step, t and y. Series i is a body's rows of the first frame in
# outlines.csv, and its style is 1 if it is closed. All the frames share their window and colours.
if (format ne 'gif') { print 'ibspec: an animation can only be a GIF'; exit status 3 }
unset datafile columnheaders
points = last[n] + 1
stats 'outlines.csv' skip 1 using 4:5 name 'solid' nooutput
stats 'outlines.csv' skip 1 every ::0::last[n] using 4:5 name 'start' nooutput
frames = solid_records / points
size = max(start_max_x - start_min_x, start_max_y - start_min_y)
array times[frames]
stats 'outlines.csv' skip 1 every points using (times[int($0) + 1] = $2) nooutput
field_of(frame, stride) = sprintf("'animation.csv' skip 1 index %d matrix every %d:%d:3 ", frame, stride, stride) \
    . 'using (x0 + (column(1) - 3) * cell):(y0 + column(2) * cell):3'

# The window and the colours are chosen as in vorticity.gp, from a sample of the frames.
set table $sample separator comma
do for [frame=frames - 1:0:-(frames / 8 + 1)] { eval 'plot ' . field_of(frame, 2) . ' with table' }
unset table
stats $sample using (abs($3)) nooutput
visible = 0.1 * sqrt(STATS_sumsq / STATS_records)
stats $sample using (abs($3) >= visible ? $1 : NaN):2 name 'wake' nooutput
left = max(x0, min(wake_min_x, solid_min_x) - 0.3 * size)
right = min(x0 + (across - 1) * cell, max(wake_max_x, solid_max_x) + 0.3 * size)
bottom = max(y0, min(wake_min_y, solid_min_y) - 0.3 * size)
top = min(y0 + (down - 1) * cell, max(wake_max_y, solid_max_y) + 0.3 * size)
stats $sample using ($1 < left || $1 > right || $2 < bottom || $2 > top ? NaN : abs($3)) nooutput
peak = round_down(max(min(STATS_max, 3 * sqrt(STATS_sumsq / STATS_records)), 1e-12))

outline = "'outlines.csv' skip 1 every ::frame * points + first[i]::frame * points + last[i] using 4:5"
bodies = ''
do for [i=1:n] {
    bodies = bodies . sprintf(', for [i=%d:%d] %s ', i, i, outline) . (!style[i] ? 'with lines' \
        : 'with filledcurves closed fc rgb pale fs ' . (filled ? 'solid' : 'empty') . ' border lc rgb colour(3)') \
        . (style[i] ? ' lw 1.5' : ' lw 2 lc rgb colour(3)')
}

aspect = 1. * (top - bottom) / (right - left)
width = min(5.2, 3.2 / aspect)
page_to_scale = 1
frame = 0
panel_title(p) = sprintf('$t$ = %.' . max(0, 1 - decade(times[frames] / frames)) . 'f', times[frame + 1])
set palette maxcolors 101
eval page(1, 1, width + bar_room - page_edge, width * aspect, 'Vorticity, ' . plain(subject))
do for [frame=0:frames - 1] {
    if (frame > 0) { eval next_frame }
    eval panel('$x$', '$y$')
    eval field(left, right, bottom, top, peak, '$ω$')
    eval 'plot ' . field_of(frame, 1) . ' with image' . bodies
    eval end_frame
}
unset output
