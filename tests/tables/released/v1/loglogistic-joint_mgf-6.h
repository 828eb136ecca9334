// exactwls_format_version: 1
// family: loglogistic
// variable: Z = shape * log(x/scale), standard logistic
// quantity: joint_mgf
// digits: 30
// method: a 3F2 series with a bounded tail
// bound: proved
// package_version: 0.1.0
// command: exactwls table loglogistic -n 3 --quantity joint_mgf --t1=0.25 --t2=-0.5 --digits 30 --hex --format c
#ifndef EXACTWLS_LOGLOGISTIC_JOINT_MGF_215B2BB7_H
#define EXACTWLS_LOGLOGISTIC_JOINT_MGF_215B2BB7_H
#define EXACTWLS_COUNT(table) (sizeof(table) / sizeof((table)[0]))
static const struct exactwls_loglogistic_joint_mgf {
    int n;
    int r;
    int s;
    double t1;
    double t2;
    double joint_mgf;
    double joint_mgf_hex;
} exactwls_loglogistic_joint_mgf[] = {
    {3, 1, 2, 0.25, -0.5, 0.763757003186870467193997978886, 0x1.870b286d8ea19p-1},
    {3, 1, 3, 0.25, -0.5, 0.399097014879715083261261340841, 0x1.98ace34b5bc09p-2},
    {3, 2, 3, 0.25, -0.5, 0.549689111936486465232969390151, 0x1.1970d9ed780f7p-1},
};
#endif
// rows_sha256: 81ae743e85d06d45cdcb286b1fb71d5f86f94df1ae2e5b772bfb51fe236329a6
