# The true image, the data, and each method's answer, which series i names. The answers share the
# truth's grey scale, and so does data of the same size. Other data are stretched to that shape.
alike = data_width == image_width && data_height == image_height
aspect = 1. * image_height / image_width
side = 2.2 / max(aspect, 1)
gap_x = 1.2 * em
gap_y = 0.8 * em
page_to_scale = 1
panel_title(p) = p == 1 ? 'truth' : p == 2 ? (alike ? 'data' : 'data, a row for each angle') : plain(name[p - 2])
eval page(n + 2, n == 2 ? 2 : 3, max(side, 1.2), max(side * aspect, 0.6), 'Images, ' . plain(subject))
set palette gray gamma 1
do for [p=1:n + 2] {
    eval panel('', '')
    eval to_scale(0, image_width, 0, image_height)
    unset tics
    set border 15 front
    set xrange [-0.5:(p == 2 ? data_width : image_width) - 0.5]
    set yrange [(p == 2 ? data_height : image_height) - 0.5:-0.5]
    if (p == 2 && !alike) { set cbrange [data_black:data_white] } else { set cbrange [image_black:image_white] }
    # A formula in `using` would be worked out for each pixel, which takes several times as long.
    level = p <= 2 ? 3 : p + 1
    plot (p == 2 ? 'data.csv' : 'images.csv') using 2:1:level with image
}
eval close
