# Errors against the grid spacing, a panel for each of `columns`, with a triangle of first order.
# Overlays errors.csv
symbol(c) = c eq 'err_psi' ? 'ψ' : c eq 'err_f' ? 'f' : c eq 'err_f_filtered' ? 'f̃' : c eq 'err_F' ? 'F' \
    : c eq 'err_Hf' ? 'H f' : c eq 'err_u' ? 'u' : 'E L⁻¹ H f'
panels = words(columns)
stats 'errors.csv' using 'h' name 'h' nooutput
eval key_series('curve')
panel_title(p) = 'error of ' . math(symbol(word(columns, p)))
eval page(panels, panels, panels < 3 ? 2.7 : 1.7, 2.2, 'Convergence')
do for [p=1:panels] {
    eval panel('$h$', 'relative error')
    stats 'errors.csv' using (positive(word(columns, p))):(positive(word(columns, p)) / column('h')) nooutput
    eval first_order(h_min, h_max, STATS_min_x, STATS_max_x, STATS_min_y)
    plot for [i=1:n] 'errors.csv' @rows using 'h':(positive(word(columns, p))) smooth unique @curve
}
eval close
