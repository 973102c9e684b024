using System;
using System.Threading;
using Headband.Firmware;
using Headband.Hal;
using Headband.Hal.Esp32;
using Headband.Protocol;

namespace Headband.App;

/// <summary>
/// Keeps the board within reach: it prints the passkey, and renews advertising. Both hold up the runtime for long enough to
/// cost polling a frame, so it does nothing while a stream runs on either link.
/// </summary>
/// <remarks>The console is the board's own USB port, so only someone who holds the board can read it.</remarks>
internal sealed class Caretaker(FirmwareLoop loop, BleRadio radio, IPower power)
{
    private const int RoundSeconds = 2;

    public void Run()
    {
        while (true)
        {
            Thread.Sleep(1000 * RoundSeconds);
            if (loop.State is DeviceState.Idle or DeviceState.Faulted)
                DoRound();
        }
    }

    private void DoRound()
    {
        string fault = loop.State == DeviceState.Faulted ? ", converter fault " + ((int)loop.Fault).ToString() : "";
        Console.WriteLine(radio.Name + ": passkey " + radio.Passkey.ToString("D6") + fault);

        if (!radio.KeepAdvertising(RoundSeconds))
            power.Reboot();
    }
}
