// The notched square of tension.geo, meshed evenly, as the crack's path in shear is not known beforehand.
size = 0.011;
Point(1) = {0, 0, 0, size};
Point(2) = {1, 0, 0, size};
Point(3) = {1, 1, 0, size};
Point(4) = {0, 1, 0, size};
Point(5) = {0, 0.501, 0, size};
Point(6) = {0.5, 0.5, 0, size};
Point(7) = {0, 0.499, 0, size};
For i In {1:7}
  Line(i) = {i, i % 7 + 1};
EndFor
Curve Loop(1) = {1:7};
Plane Surface(1) = {1};
Physical Curve("bottom") = {1};
Physical Curve("right") = {2};
Physical Curve("top") = {3};
Physical Curve("left") = {4, 7};
Physical Surface("body") = {1};
