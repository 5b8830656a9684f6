# Tikhonov's filter factors, and what the filter E~ H does in the same basis.
eval page(down_for(n), across_for(n), n == 1 ? 4.6 : 2.7, n == 1 ? 3 : 2, n == 1 && has_filter ? 2 : 1)
set key enhanced
set xlabel italic('j')
set ylabel 'filter factor'
set yrange [-0.25:1.25]
set ytics 0.25
do for [i=1:n] {
    set xrange [0:last[i] - first[i] + 2]
    set title (n > 1 ? letter(i) : '') . name[i] noenhanced
    if (has_filter) {
        plot 'picard.csv' @rows using 'j':'filter_ratio' with points pt 7 ps 0.35 * dot \
                 lc rgb faint(style[i]) title 'ẼH, on this solution', \
             '' @rows using 'j':'filter_diagonal' with lines lw 1.4 lc rgb colour(style[i]) title 'ẼH, diagonal', \
             '' @rows using 'j':'tikhonov' with lines lw 1.6 dt (4,2) lc rgb colours[8] title 'tikhonov:auto'
    } else {
        plot 'picard.csv' @rows using 'j':'tikhonov' with lines lw 1.6 lc rgb colours[8] title 'tikhonov:auto'
    }
    unset key
}
eval close
