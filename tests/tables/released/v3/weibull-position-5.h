// exactwls_format_version: 3
// family: weibull
// variable: F(x), the fraction failed, whose law is the same in every family
// quantity: position
// digits: 17
// method: Newton's method with a bound, on a series for the incomplete beta function
// bound: proved
// package_version: 0.2.0
// command: exactwls table weibull -n 2..3 --quantity position --p=0.5 --digits 17 --format c
#ifndef EXACTWLS_WEIBULL_POSITION_A132E6DD_H
#define EXACTWLS_WEIBULL_POSITION_A132E6DD_H
#define EXACTWLS_COUNT(table) (sizeof(table) / sizeof((table)[0]))
static const struct exactwls_weibull_position {
    int n;
    int r;
    double p;
    double position;
} exactwls_weibull_position[] = {
    {2, 1, 0.5, 0.29289321881345248},
    {2, 2, 0.5, 0.70710678118654752},
    {3, 1, 0.5, 0.20629947401590026},
    {3, 2, 0.5, 0.50000000000000000},
    {3, 3, 0.5, 0.79370052598409974},
};
#endif
// rows_sha256: 3cbf7c9b14ee16497a40e43819436c88ef8e4c4ff4e5d06bb50e1950f875782e
