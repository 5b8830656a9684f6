# Errors against the grid spacing, a panel for each of `columns`, with a first-order guide.
symbol(c) = c eq 'err_psi' ? 'ψ' : c eq 'err_f' ? italic('f') : c eq 'err_f_filtered' ? italic('f̃') \
    : c eq 'err_F' ? italic('F') : c eq 'err_Hf' ? italic('H f') : c eq 'err_u' ? italic('u') \
    : italic('E L') . '^{−1}' . italic('H f')
panels = words(columns)
stats 'errors.csv' using 'h' name 'h' nooutput
array low[panels]
array high[panels]
do for [p=1:panels] {
    stats 'errors.csv' using (positive(word(columns, p))) nooutput
    low[p] = STATS_min
    high[p] = STATS_max
}
eval page(1, panels, panels < 3 ? 2.7 : 1.6, 2.2, lines_for(n + 1, 5))
eval log_x
eval log_y
if (h_max / h_min < 20) { set format x '%g'; set xtics h_min, 2**ceil(log(h_max / h_min) / log(2) / (panels < 3 ? 3 : 2) - 1e-9); set format x '%.2g'; unset mxtics }
set xrange [h_min / 1.4:h_max * 1.4]
set xlabel italic('h')
do for [p=1:panels] {
    set title letter(p) . 'error of ' . symbol(word(columns, p))
    set ylabel (p == 1 ? 'relative error, maximum norm' : '')
    guide(h) = 0.5 * low[p] * h / h_min
    set yrange [below(guide(h_min)):above(max(high[p], guide(h_max)))]
    set ytics decades(guide(h_min), high[p])
    plot for [i=1:n] 'errors.csv' @rows using 'h':(positive(word(columns, p))) smooth unique \
             with linespoints lw 1.1 pt open_marker(style[i]) ps dot lc rgb colour(style[i]) title name[i], \
         [h=h_min:h_max] '+' using (h):(guide(h)) with lines dt (4,3) lc rgb grey title 'first order'
    unset key
}
eval close
