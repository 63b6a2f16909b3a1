// Nearly everything on a device is in double precision, so that is what the plain names mean.
global using DeviceMatrix = VarSel.Gpu.DeviceMatrix<double>;
global using DeviceVector = VarSel.Gpu.DeviceVector<double>;
