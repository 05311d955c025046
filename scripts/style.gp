# The look of every graph. A graph's script sets its name and sizes, and then loads this.

if (!exists("format")) format = "svg"
family = "DejaVu Sans"
font_of(weight, size) = sprintf("%s%s,%d", family, weight, size)
set encoding utf8

# Text is never "enhanced", so _ ^ @ & ~ { } stay what they are. The scales make the three
# formats come out alike.
if (format eq "svg") {
    set terminal svg size width, height dynamic noenhanced font font_of("", text_size) \
        background "white"
}
if (format eq "png") {
    zoom = pixels_an_inch > 100 ? 3 : 2
    set terminal pngcairo size zoom * width, zoom * height noenhanced font font_of("", text_size) \
        fontscale 0.75 * zoom linewidth zoom pointscale 1.3 * zoom
}
if (format eq "pdf") {
    zoom = 72.0 / pixels_an_inch
    set terminal pdfcairo size (zoom * width / 72) in, (zoom * height / 72) in noenhanced \
        font font_of("", text_size) fontscale 0.75 * zoom linewidth zoom pointscale zoom / 0.72 \
        background "white"
}
if (!exists("to_stdout")) { set output name . "." . format }

title_font = font_of(" Bold", text_size + (text_size > 11 ? 3 : 1))
bold_font = font_of(" Bold", text_size > 11 ? 12 : 11)
small_font = font_of("", 11)

# Pixels as screen coordinates.
px(pixels) = 1.0 * pixels / width
py(pixels) = 1.0 * pixels / height
from_top(pixels) = 1 - py(pixels)

# Okabe and Ito's palette, which people with any common colour blindness can tell apart.
pick(list, index) = word(list, index % words(list) + 1)
color(index) = pick("#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #000000", index)
ink = "#222222"
grey = "#666666"
rule = "#dddddd"
shade = "#f1efe8"

# In print, markers and dashes tell lines apart, and tones and hatching tell bars apart.
if (for_print) {
    color(index) = pick("#000000 #777777", index)
    grey = "#444444"
    shade = "#f0f0f0"
}
tone(index) = pick("#999999 #e6e6e6 #666666 #ffffff #bfbfbf #4d4d4d", index)
hatching(index) = int(pick("4 1 7 2 5 6", index))

# Measured figures have filled markers, and published ones open markers.
marker(index) = int(pick("7 5 9 13 11 15", index))
open_marker(index) = marker(index) - 1
dash(index) = index % 5 + 1
line_width = text_size > 11 ? 1.8 : 1.3
point_size = text_size > 11 ? 0.9 : 0.7
thin_line_width = 0.6

# Error bars would blank out the markers under them, so intervals are arrows with flat heads.
whisker = sprintf("heads size screen %f, 90 fixed", px(3))

figure(value) = sprintf(abs(value) >= 100 ? "%.0f" : "%.3g", value)

set pointsize point_size
set border 3 lc rgb grey
set tics nomirror out scale 0.6 textcolor rgb ink
set format "%.7g"
set grid noxtics noytics back lt 1 lc rgb rule
unset key
