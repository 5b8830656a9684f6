# Errors against the grid spacing, a panel for each of `columns`, with a first-order guide.
symbol(c) = c eq 'err_psi' ? 'ψ' : c eq 'err_f' ? italic('f') : c eq 'err_f_filtered' ? italic('f̃') \
    : c eq 'err_F' ? italic('F') : c eq 'err_Hf' ? italic('H f') : c eq 'err_u' ? italic('u') \
    : italic('E L') . '^{−1}' . italic('H f')
panels = words(columns)
stats 'errors.csv' using 'h' name 'h' nooutput
array high[panels]
array slope[panels]
do for [p=1:panels] {
    stats 'errors.csv' using (positive(word(columns, p))) nooutput
    high[p] = STATS_max
    stats 'errors.csv' using (positive(word(columns, p)) / column('h')) nooutput
    slope[p] = STATS_min
}
eval page(1, panels, panels < 3 ? 2.7 : 1.6, 2.2, lines_for(n + 1, 5))
eval spacing_axis(h_min, h_max, panels < 3 ? 4 : 2)
do for [p=1:panels] {
    set title letter(p) . 'error of ' . symbol(word(columns, p))
    set ylabel (p == 1 ? 'relative error, maximum norm' : '')
    guide(h) = 0.5 * slope[p] * h
    eval log_y(below(guide(h_min)), above(max(high[p], guide(h_max))))
    set arrow 1 from h_min, guide(h_min) to h_max, guide(h_max) nohead dt (4,3) lc rgb grey
    plot for [i=1:n] 'errors.csv' @rows using 'h':(positive(word(columns, p))) smooth unique \
             with linespoints lw 1.1 pt open_marker(style[i]) ps dot lc rgb colour(style[i]) title name[i], \
         keyentry with lines dt (4,3) lc rgb grey title 'first order'
    unset key
}
eval close
