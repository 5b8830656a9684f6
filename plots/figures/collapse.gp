# Scaled singular values against the wavenumber, where all grids fall on one curve. A panel a kernel.
# Values that round-off has swallowed are left out.
# Overlays spectrum.csv
array heading[n]
panels = 0
do for [i=1:n] {
    if ((sum [p=1:panels] (heading[p] eq kernel[i])) == 0) { panels = panels + 1; heading[panels] = kernel[i] }
}
known(name) = column('sigma') > column('sigma_error') ? column(name) : NaN
stats 'spectrum.csv' using (known('wavenumber')) name 'k' nooutput
eval key_series('curve')
panel_title(p) = plain(heading[p])
eval page_of(panels, 'Scaled singular values of ' . operator(subject))
do for [p=1:panels] {
    high = 0; low = at_sigma = 1e300; slope = NaN; at_k = k_min
    do for [i=1:n] {
        if (kernel[i] ne heading[p]) { continue }
        stats [*:*][*:*] 'spectrum.csv' @rows using (known('sigma_scaled')) nooutput
        high = max(high, STATS_max); low = min(low, STATS_min)
        stats [*:*][*:*] 'spectrum.csv' @rows using (strcol('regime') eq 'power' ? column('wavenumber') : 0) nooutput
        if (rate[i] == rate[i]) { slope = law_power[i]; at_k = min(STATS_max, k_min**0.35 * k_max**0.65) }
    }
    do for [i=1:n] {
        if (kernel[i] ne heading[p]) { continue }
        stats [*:*][*:*] 'spectrum.csv' @rows using (column('wavenumber') <= at_k ? column('sigma_scaled') : 1e100) nooutput
        at_sigma = min(at_sigma, STATS_min)
    }
    eval panel(cell_w > 11 * em ? 'wavenumber $k$, in radians a cell' : '$k$', scaled_label)
    eval log_x(k_min / 1.2, k_max * 1.2) . log_y(below(low), above(high * 1.2))
    if (slope == slope && cell_h > 7 * em) { eval triangle(at_k, beneath(0.8 * at_sigma), slope, math(sprintf('%g', slope))) }
    eval 'plot ' . log_curves("kernel[i] eq heading[p] && known('sigma') > 0", 'spectrum.csv', 'wavenumber', 'sigma_scaled')
    unset logscale
}
eval close
