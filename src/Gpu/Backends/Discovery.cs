namespace VarSel.Gpu;

/// <summary>The outcome of looking for a device.</summary>
/// <param name="Description">The device or, if there is none, what to install.</param>
/// <param name="Connect">Creates the device's context; null if there is no device.</param>
/// <param name="GpuFlops">The estimated peak in double precision; 0 for anything but a real GPU.</param>
internal sealed record Discovery(string Description, Func<IDriver>? Connect = null, double GpuFlops = 0);
