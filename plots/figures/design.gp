# A designed kernel beside the known ones of its width, and the two errors that each leaves.
# The design is the first series. It is black and heavy, and the others take the colours after it.
array hues[6] = [0, 1, 2, 5, 6, 4]
look(i) = i == 1 ? 3 : hues[(i - 2) % 6 + 1]
mark(i) = i == 1 ? full_marker(0) : open_marker(10 * (i - 2))
heft(i) = i == 1 ? 2.5 : 1.2
stroke(i) = dash(i == 1 ? 0 : (i - 2) % 6 + 1)

# Each curve bears its marker once, near the peak, where the curves are farthest apart.
tagged(i) = int((first[i] + last[i]) / 2 + 0.12 * (i - (n + 1) / 2.) * (last[i] - first[i]) / cells)

stats 'comparison.csv' using 'smearing':'noise' name 'errors' nooutput
stats 'shapes.csv' using 'phi' name 'phi' nooutput
do for [i=1:n] {
    eval key(plain(name[i]), sprintf('with linespoints lw %g dt %d pt %d ps 1.5 * dot lc rgb colour(%d)', \
                                     heft(i), stroke(i), mark(i), look(i)))
}
panel_title(p) = p == 1 ? sprintf('kernels of %d cells', cells) : 'errors after one filter pass'
eval page(2, 2, 2.7, 2.2, '')

eval panel('$r$ (cells)', '$φ(r)$')
eval linear_x(-cells / 2., cells / 2.) . linear_y(phi_min - 0.03, phi_max + 0.03)
plot for [i=1:n] 'shapes.csv' @rows using 'r':'phi' with lines lw heft(i) dt stroke(i) lc rgb colour(look(i)), \
     for [i=1:n] 'shapes.csv' every ::tagged(i)::tagged(i) using 'r':'phi' \
    with points lw 1.2 pt mark(i) ps 1.2 * dot lc rgb colour(look(i))

eval panel('smearing, $d / h$', 'noise')
eval linear_x(0, 1.1 * errors_max_x) . log_y(below(errors_min_y / 1.2), above(errors_max_y * 1.2))
plot for [i=1:n] 'comparison.csv' every ::i-1::i-1 using 'smearing':'noise' \
    with points lw 1.2 pt mark(i) ps 1.5 * dot lc rgb colour(look(i))
eval close
