# A curve over the method's parameter, with each rule's pick. `kind` is lcurve, gcv or err_f.
abscissa = kind eq 'lcurve' ? 'residual' : 'parameter'
ordinate = kind eq 'lcurve' ? 'norm' : kind
count = words(rules)
look(rule) = rule eq 'best' ? 3 : rule eq 'auto' ? 30 : rule eq 'gcv' ? 26 : rule eq 'lcurve' ? 17 \
    : rule eq 'quasiopt' ? 45 : rule eq 'ncp' ? 52 : 9
eval page(down_for(n), across_for(n), n == 1 ? 4.4 : 2.7, n == 1 ? 3 : 2.1, lines_for(count, n == 1 ? 4 : 6))
set xlabel (kind eq 'lcurve' ? '‖' . italic('A f') . ' − ' . italic('b') . '‖ / ‖' . italic('b') . '‖' \
    : method[1:2] eq 'ti' ? 'λ' : method eq 'tsvd' ? 'terms' : 'iterations')
set ylabel (kind eq 'gcv' ? 'GCV function' : kind eq 'err_f' ? 'relative error of ' . italic('f') \
    : '‖' . italic(strlen(method) > 8 ? 'D f' : 'f') . '‖')
do for [i=1:n] {
    stats [*:*][*:*] 'curves.csv' @rows using (positive(abscissa)):(positive(ordinate)) nooutput
    eval log_axis('x', STATS_min_x / 2, STATS_max_x * 2, n == 1 ? 8 : 6)
    eval log_y(below(STATS_min_y / 1.3), above(STATS_max_y * 1.3))
    set title (n > 1 ? letter(i) : '') . name[i] . ', ' . method noenhanced
    plot 'curves.csv' @rows using (positive(abscissa)):(positive(ordinate)) with lines lw 1.4 lc rgb colour(style[i]) notitle, \
         for [r=1:count] 'picks.csv' every ::(i - 1) * count + r - 1::(i - 1) * count + r - 1 \
             using (positive(abscissa)):(positive(ordinate)) with points pt open_marker(look(word(rules, r))) \
             ps dot * (word(rules, r) eq 'best' ? 2.1 : 1.35) lw 1.5 \
             lc rgb colour(look(word(rules, r))) title word(rules, r)
    unset key
}
eval close
