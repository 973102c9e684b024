using System;

namespace Headband.Firmware;

/// <summary>Background work. Each runs as slices short enough to poll between, and asks again if it has more to do.</summary>
[Flags]
internal enum Jobs
{
    None = 0,
    SendRadio = 1 << 0,
    SendSerial = 1 << 1,
    ReceiveRadio = 1 << 2,
    ReceiveSerial = 1 << 3,
    Command = 1 << 4,
    UnpackRadio = 1 << 5,
    UnpackSerial = 1 << 6,
    Look = 1 << 7,
    Tick = 1 << 8,
    Status = 1 << 9,
    Battery = 1 << 10,
    Poll = 1 << 11,
}
