/* Sound inputs of every layout, for mutation to start from. Each list ends with an empty entry. */
#ifndef TESTS_FUZZ_SEEDS_H
#define TESTS_FUZZ_SEEDS_H

#include <stddef.h>

typedef struct {
  const char *bytes;
  size_t size;
} Seed;

#define SEED(text) \
  { text, sizeof(text) - 1 }
#define UPPER "0 0\n.05 .04\n.2 .07\n.5 .06\n.8 .03\n1 0\n"
#define LOWER "0 0\n.05 -.03\n.2 -.05\n.5 -.04\n.8 -.02\n1 0\n"
#define LOOP "1 .002\n.8 .03\n.5 .06\n.2 .07\n.05 .04\n0 0\n.05 -.03\n.2 -.05\n.5 -.04\n.8 -.02\n"

static const Seed body_seeds[] = {
    SEED("Section 12\nsecond title\n" LOOP "0.9 ......\n1 (-2D-3)\n\nSome prose.\n"),
    SEED("Two surfaces\r\n6. 6.\r\n\r\n" UPPER "\n" LOWER),
    SEED("Elements\n-2 3 -2 2\n" LOOP "999.0 999.0\n2 0\n3 0\n3 1\n2 1\n2 0\n"),
    SEED("10 # points\n" LOOP "3\n2 0\n3 0\n2 1\n"),
    SEED("Name,A\nChord(mm),100\n\nAirfoil surface,\nX(mm),Y(mm)\n100,0\n50,6\n0,0\n50,-4\n100,0\n"
         ",\nCamber line,\nX(mm),Y(mm)\n0,0\n100,0\n"),
    SEED(
        "\xEF\xBB\xBF\"body\";X [m];y;z\na;0;0;1\na;1,5;0;1\na;0;1;1\nb;3;0;1\nb;4;0;1\nb;3;1;1\n"),
    SEED("caf\xE9\n1\t0\t0\n2\t1\t0\n3\t1\t1\n4\t0\t1\n"),
    SEED("\xFF\xFE"
         "0\0 \0"
         "0\0\n\0"
         "1\0 \0"
         "0\0\n\0"
         "0\0 \0"
         "1\0\n\0"),
    SEED("# ibpm\nbody One\n circle_n 0 0 .5 16\n center 0 0\n motion fixed 0 0 0\nend\n"
         "body Two\n line 1 0 2 0 .25\n point 2 .25\nend\nbody Three\n raw points.txt\nend\n"),
    SEED("Shuffled\n.5 .06\n.05 -.03\n1 .002\n.2 .07\n.8 -.02\n0 0\n.35 .069\n.35 -.048\n.8 "
         ".03\n.2 -.05\n.05 .04\n.5 -.04\n"),
    SEED(LOOP "\nChecked on\n03/04/2019 0.9995\n"),
    SEED("x = [0 1 0];\ny = [0; 0; 1];\n"),
    SEED("VARIABLES = x y\nZONE N=4 E=4 F=FEBLOCK ET=LINESEG\n0 4 0 1\n2*0 3 1\n3 4\n1 2\n4 2\n3 "
         "1\n"),
    SEED("body A\n line_aoa 1 .25 0 30 9\n motion PitchPlunge 1 2 3 4\nend\n"
         "body B\n circle 3 0 .5 .2\n line_n 5 0 6 0 4\nend\n"),
    {0}};

static const Seed stress_seeds[] = {
    SEED("x,y,z,area,nx,ny,nz,p\n0,0,0,1,0,0,1,2\n1,0,0.5,1,0,0,1,3\n0,1,1,2,0,1,0,4\n"),
    SEED("ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty "
         "float z\nelement face 3\n"
         "property list uchar int vertex_indices\nproperty float p\nend_header\n0 0 0\n1 0 0\n1 1 "
         "1\n0 1 0\n4 0 1 2 3 5\n3 0 1 3 6\n3 1 2 3 7\n"),
    SEED("x,y,fx,fy\n0,0,1,2\n1,0,3,4\n1,1,5,6\n0,1,7,8\n"),
    SEED("VARIABLES = \"t\", \"X\", \"Y\", \"P\"\nStep 1\n0 0.0-1.0 1\n(0 1 0 2)\n0 1 1 3\n"),
    SEED("0 0 1.5\n1 0 2D0\n2 0 -3\n3 .5 4\n9 9 1\n"),
    SEED("Run 7\n\nT;Body;X (m);Y (m);p\n0;a;0;0;1,5\n0;a;1;0;2\n0;b;5;0;1\n0;a;1;1;3\n0;b;6;0;2\n"
         "0,5;a;0;0;1\n0,5;a;1;0;2\n0,5;a;1;1;3\n"),
    SEED("kernel,h,k,ds,x,y,z,f,note\nhat,.5,0,.5,0,0,0,1,\"a, b\"\nhat,.5,1,.5,.5,0,0,2,\n"
         "hat,.5,2,.5,1,0,0,3,c\n"),
    SEED("TITLE = \"a\"\nVARIABLES = \"x\"\n\"y\" \"p\"\nZONE T=\"b\", NODES=3, ELEMENTS=2\n"
         " ZONETYPE=FELINESEG DATAPACKING=POINT\n0 0 1\n1 0 2\n1 1 3\n1 2\n2 3\n"
         "ZONE N=3 ZONETYPE=FELINESEG DATAPACKING=BLOCK SOLUTIONTIME=1\n"
         " VARSHARELIST=([1-2]=1) CONNECTIVITYSHAREZONE=1\n4 5 6\n"),
    SEED("id,x,y,f\n1,0,1,1\n2,0,2,1\n3,1,0,1\n4,1,3,1\n5,2,-.3,1\n6,2,3.3,1\n7,3,0,1\n8,3,3,1\n9,"
         "4,1,1\n10,4,2,1\n"),
    SEED("[[0, 0, 1], [1, 0, 2], [1, 1, 3]]"),
    SEED("# x y f\n# step 1\n0 0 1\n1 0 2\n0 1 3\n# step 2\n0 0 4\n1 0 5\n0 1 6\n"),
    {0}};

#define WORD(last) "\0\0\0" last
#define ONE "\x3F\xF0\0\0\0\0\0\0"

static const Seed matrix_seeds[] = {
    SEED("1.5 0\n-2 3e-2\n.25 4\n"),
    SEED("Title\n;a;b\nr;1,5;0\ns;-2;0,03\nEnd\n"),
    SEED(",0,1\n0,1.5,0\n1,-2,0.03\n"),
    SEED("\"a\" \"b\"\n\"1\" 1.5 0\n\"2\" -2 4\n"),
    SEED("2 2 3\n1 1 4\n2 1 1\n1 2 5\n"),
    SEED("import numpy\nK = numpy.array([[1.5, 0], # row\n [-2, 4]], dtype=float).T\n"),
    SEED("% Size = 2 2\nzzz = zeros(2,3);\nzzz = [\n1 1 4\n2 2 ...\n3\n];\n K = spconvert(zzz);\n"),
    SEED("K =\n\n 1.0e+03 *\n\n Columns 1 and 2:\n 1 2\n 3 4\n Column 3:\n 5\n 6\n"),
    SEED("Mat Object: 1 MPI process\n type: seqsbaij\nrow 0: (0, 4.) (1, 1.)\nrow 1: (1, 3.)\n"
         "Vec Object: b 1 MPI process\n1.\n2.\n3.\n"),
    SEED(
        "# name: s\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 2\n# name: c\n# type: cell\n"
        "# rows: 1\n# columns: 1\n# name: e\n# type: range\n1 3 1\n# name: K\n"
        "# type: sparse matrix\n# nnz: 2\n# rows: 2\n# columns: 2\n1 1 4\n2 2 3\n"),
    SEED("\x93NUMPY\1\0\x36\0{'descr':'>f8','fortran_order':False,'shape':(3,),}  \n" ONE ONE ONE),
    SEED("b\n1,5\n-2\n0,25\n"),
    SEED("%%MatrixMarket matrix array real skew-symmetric\n% note\n3 3\n1\n2\n3\n"),
    SEED("%%MatrixMarket matrix coordinate real general\n3 1 3\n1 1 1e308\n2 1 -2\n3 1 1e307\n"),
    SEED("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n"),
    SEED("\0\x12\x7B\x50" WORD("\2") WORD("\2") WORD("\2") WORD("\1") WORD("\1") WORD("\0")
             WORD("\1") ONE ONE),
    SEED("\0\x12\x7B\x50" WORD("\1") WORD("\2") "\xFF\xFF\xFF\xFF" ONE ONE),
    SEED(WORD("\0") "\0\x12\x7B\x4E" WORD("\0") WORD("\3") ONE ONE ONE),
    {0}};

/* The two PNGs are an interlaced palette with transparency, and 16-bit grey with alpha. */
static const Seed image_seeds[] = {
    SEED("P2\n# a note\n3 2\n255\n0 10 20\n30 40 255\n"),
    SEED("\xEF\xBB\xBFP2 2 4 # size\r\n9999\r\n1 2 3 4 5 6 7 8\r\n"),
    SEED("P5 4 3 255\nabcdefghijkl"),
    SEED("P5\r\n2 3\r\n65535\r\nabcdefghijkl\r\n"),
    SEED("\211PNG\015\012\032\012\000\000\000\015IHDR\000\000\000\003\000\000\000\002\002\003"
         "\000\000\001\227\035\276\037\000\000\000\014PLTEABCDEFGHIJKL\055v\243\315\000\000"
         "\000\002tRNSab\251\311\227\252\000\000\000\020IDATx\234c\140\140h\140p\140x\002\000"
         "\004\054\001\245\267\054\275Q\000\000\000\000IEND\256B\140\202"),
    SEED("\211PNG\015\012\032\012\000\000\000\015IHDR\000\000\000\002\000\000\000\002\020\004"
         "\000\000\000\210\057\031\354\000\000\000\017IDATx\234c\050\065\200\100\006\030\003"
         "\000\057\216\005\051\314T\333\245\000\000\000\000IEND\256B\140\202"),
    {0}};

#define NIL "\0\0\0\0"
#define UNIT "\0\0\x80\x3F"
#define TWENTY "solid from some CAD "

static const Seed mesh_seeds[] = {
    SEED("solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1,5 "
         "0\nendloop\n"
         "endfacet\nfacet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 0 "
         "1\nendloop\nendfacet\nendsolid a\n"),
    SEED(TWENTY TWENTY TWENTY TWENTY "\1\0\0\0" NIL NIL UNIT NIL NIL NIL UNIT NIL NIL NIL UNIT NIL
                                     "\0\0"),
    SEED("o a\nv 0 0 0\nv 2 0 0\nv 2 2 0\nv 1 .5 0\nv 0 2 0\nv 1 1 1\nf 1 2 3 \\\n4 5\nf -1 1 2\nf "
         "2 3 6 # side\n"),
    SEED("ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty "
         "float z\nproperty int p\n"
         "element face 2\nproperty list uchar int vertex_index\nend_header\n0 0 0 1\n1 0 0 2\n0 1 "
         "0 3\n1 1 1 4\n3 0 1 2\n3 1 3 2\n"),
    SEED("ply\nformat binary_big_endian 1.0\nelement vertex 4\nproperty char x\nproperty char "
         "y\nproperty short z\n"
         "element tristrips 1\nproperty list uchar char vertex_indices\nend_header\n"
         "\0\0\0\0\1\0\0\0\0\1\0\0\1\1\0\1\5\0\1\2\3\xFF"),
    {0}};

static const Seed text_seeds[] = {SEED("1/80"),
                                  SEED(" -2.5e-3 "),
                                  SEED("roma-s1-s2"),
                                  SEED("gauss:1.5"),
                                  SEED("bspline:6"),
                                  SEED("es:8-s1"),
                                  SEED("bao6"),
                                  SEED("circle:0.5"),
                                  SEED("ellipse:1/2,0.25"),
                                  SEED("plate:1"),
                                  SEED("naca:2412"),
                                  SEED("1+cos(3*theta)/2+x^2"),
                                  SEED("x<=1 && x!=0 ? min(x,pi,e) : -sqrt(abs(x))"),
                                  SEED("k:2-r"),
                                  SEED("k:r<1 ? 1-r^2/2 : exp(-r)"),
                                  {0}};

#endif
