// A unit square with a thin wedge cut half way across, refined along the line that the crack will take.
coarse = 0.05;
Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0};
Point(3) = {1, 1, 0};
Point(4) = {0, 1, 0};
Point(5) = {0, 0.501, 0};
Point(6) = {0.5, 0.5, 0};
Point(7) = {0, 0.499, 0};
For i In {1:7}
  Line(i) = {i, i % 7 + 1};
EndFor
Curve Loop(1) = {1:7};
Plane Surface(1) = {1};
Physical Curve("bottom") = {1};
Physical Curve("top") = {3};
Physical Surface("body") = {1};

Field[1] = Box;
Field[1].VIn = 0.003;
Field[1].VOut = coarse;
Field[1].XMin = 0.48;
Field[1].XMax = 1;
Field[1].YMin = 0.48;
Field[1].YMax = 0.52;
Field[1].Thickness = 0.15;
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
