# The floor of the exact source's coefficients, against each kernel's smoothness and its ripple.
# The names stand in a column at the right, in the order of the floors, each tied to its marker.
# The guide has the geometric mean of the floors over the ripples.
# Overlays decay.csv
array tail[n]
array ripple[n]
array class[n]
smooth = 1000
do for [i=1:n] {
    stats 'decay.csv' @rows using (tail[i] = column('tail_exact'), ripple[i] = column('ripple'), \
        class[i] = strcol('smoothness') eq 'inf' ? smooth : column('smoothness')) nooutput
}
high = low = tail[1]; ripple_high = ripple_low = ripple[1]; names_width = 0
do for [i=1:n] {
    high = max(high, tail[i]); ripple_high = max(ripple_high, ripple[i])
    low = min(low, tail[i]); ripple_low = min(ripple_low, ripple[i])
    names_width = max(names_width, text_width(plain(name[i])))
}
high = above(high * 1.2); low = below(low / 1.6)

# The classes that occur stand side by side, whatever the gaps between them.
is_first_of_class(i) = (sum [a=1:i - 1] (class[a] == class[i])) == 0
place_of_class(k) = sum [b=1:n] (class[b] < k && is_first_of_class(b))
classes = place_of_class(smooth + 1)
class_tic(i) = sprintf(", '%s' %d", say(math(class[i] == smooth ? '∞' : sprintf('%g', class[i]))), place_of_class(class[i]))

# ranked[1] has the lowest floor.
array ranked[n]
do for [i=1:n] { ranked[1 + sum [a=1:n] (tail[a] < tail[i] || (tail[a] == tail[i] && a < i))] = i }
share(x, x0, x1) = log(x / x0) / log(x1 / x0)

ratio = exp((sum [i=1:n] log(tail[i] / ripple[i])) / n)
# On a page too small for the column of names, they go into the key.
names_room = names_width + 0.7 * em
has_column = figure_height == 0 ? figure_width == 0 || figure_width > names_room + 16 * em \
    : figure_width > 2 * (names_room + 14 * em) && figure_height > (10 + 1.1 * n) * em
mark_pen(s) = sprintf('with points pt marker(%d) ps 1.1 * dot lc rgb colour(%d)', s, s)
if (!has_column) { eval key_series('mark') }
eval key('in proportion to the ripple', guide)
panel_title(p) = p == 1 ? 'against smoothness' : 'against ripple'
eval page(2, 2, 2.7, max(2.4, (figure_width > 0 ? 1.8 : 1.45) * em * n), 'The floor of $α_j$ for ' . operator(subject))

# Each name's height, as a share of the panel's: pushed up to clear the one below, and then down.
array height[n]
pitch = min(1.1 * em / cell_h, 1. / n)
do for [r=1:n] { height[r] = max(share(tail[ranked[r]], low, high), r == 1 ? pitch / 2 : height[r - 1] + pitch) }
do for [r=n:1:-1] { height[r] = min(height[r], r == n ? 1 - pitch / 2 : height[r + 1] - pitch) }

do for [p=1:2] {
    eval panel(p == 1 ? '$k$ of the class $C^k$' : 'ripple', 'floor of $α_j^{ex} / α_1^{ex}$')
    if (has_column) { eval frame_panel(cell_left, cell_bottom, cell_w - names_room, cell_h) }
    if (p == 1) {
        tics = ''
        do for [i=1:n] { if (is_first_of_class(i)) { tics = tics . class_tic(i) } }
        eval sprintf('set xrange [-0.5:%g]; set xtics (%s)', classes - 0.5, tics[3:*])
    } else {
        eval log_x(below(ripple_low / 1.2), above(ripple_high * 1.2))
    }
    eval log_y(low, high)
    unset grid
    x_of(i) = p == 1 ? place_of_class(class[i]) : ripple[i]
    do for [r=1:n] {
        if (!has_column) { break }
        i = ranked[r]
        set arrow from x_of(i), tail[i] to graph 1, first tail[i] nohead back lw 0.5 lc rgb faint(style[i])
        set arrow from graph 1, first tail[i] to graph 1 + 0.9 * em / panel_w, graph height[r] nohead back lw 0.5 lc rgb faint(style[i])
        set label say(plain(name[i])) at graph 1 + 1.1 * em / panel_w, graph height[r] left
    }
    plot '+' using 1:(p == 2 ? ratio * $1 : NaN) @guide, \
         for [i=1:n] 'decay.csv' @rows using (x_of(i)):(tail[i]) with points pt marker(style[i]) ps 1.1 * dot lc rgb colour(style[i])
}
eval close
