# Streamlines near the bodies. Series i is a body's rows of stress.csv, and its style is 1 if it is
# closed. The table has `across` nodes in a row. The lines crowd toward the first body's own
# streamline, so that a slow bubble shows; but a body that moves has no streamline of its own.
stats 'streamlines.csv' using 'x':'y' name 'box' nooutput
array psi[box_records]
stats 'streamlines.csv' using (psi[int($0) + 1] = column('streamfunction'), abs(psi[int($0) + 1])) name 'size' nooutput
cell = (box_max_x - box_min_x) / (across - 1.)
node(x, y) = int((y - box_min_y) / cell + 0.5) * int(across) + int((x - box_min_x) / cell + 0.5) + 1
crowding = exists('moves') ? 1 : 2.7
levels = '0'
do for [j=1:14] { levels = levels . sprintf(', %g, %g', size_max * (j / 14.5)**crowding, -size_max * (j / 14.5)**crowding) }

set contour base
unset surface
eval 'set cntrparam levels discrete ' . levels
set samples across
set isosamples across, box_records / across
set table $lines
splot [box_min_x:box_max_x] [box_min_y:box_max_y] psi[node(x, y)]
unset table
unset contour

aspect = 1. * (box_max_y - box_min_y) / (box_max_x - box_min_x)
width = min(5.6, 3.4 / aspect)
page_to_scale = 1
eval page(1, 1, width, width * aspect, 'Streamlines, ' . plain(subject))
eval panel('$x$', '$y$')
eval to_scale(box_min_x, box_max_x, box_min_y, box_max_y) . 'set border 15 front'
if (!exists('filled')) { filled = streams } # as an earlier release called it
solids = ''
do for [i=1:n] {
    solids = solids . also(style[i] && filled, sprintf("for [i=%d:%d] 'stress.csv' @rows using 'x':'y' ", i, i) \
                           . 'with filledcurves closed fc rgb pale fs solid noborder')
}
eval "plot $lines using (real(word(strcol(1), 1))):(real(word(strcol(1), 2))) with lines lw 0.7 lc rgb colour(1)" . solids \
    . ", for [i=1:n] 'stress.csv' @rows using 'x':'y' with lines lw 1.2 lc rgb colour(3)" \
    . ", for [i=1:n] 'stress.csv' every max(last[i] - first[i], 1)::first[i]::last[i] using 'x':(style[i] ? column('y') : NaN) with lines lw 1.2 lc rgb colour(3)"
eval close
