using System;
using System.Threading;
using Headband.Hal.Esp32;
using nanoFramework.Runtime.Native;

namespace Headband.App;

/// <summary>Stops a board that cannot run the firmware, before it fails in some way that is harder to read.</summary>
internal static class BootCheck
{
    // What the firmware and the libraries keep, and room for their garbage. PSRAM gives megabytes; a WROOM has 26 KB left.
    private const int NeededKilobytes = 128;

    private const int FlickerMilliseconds = 250;
    private const int FlickersPerLine = 8;

    /// <summary>The board that this was built for. Does not return if the hardware is not up to it.</summary>
    public static BoardDescription Board()
    {
        BoardDescription board = ThisBoard.Describe();
        string image = SystemInfo.TargetName;
        if (board.Chip != (image.IndexOf("S3") < 0 ? Chip.Esp32 : Chip.Esp32S3))
        {
            // No LED: on this chip its pin could be anything.
            Refuse("this application is for " + board.Image + ", not " + image + ". Deploy your own board's.", new(Pin.None));
        }

        int freeKilobytes = (int.MaxValue & (int)nanoFramework.Runtime.Native.GC.Run(true)) / 1024;
        if (freeKilobytes < NeededKilobytes)
        {
            Refuse(
                "it needs " + NeededKilobytes.ToString() + " KB of heap and has " + freeKilobytes.ToString()
                + ". Use a module with PSRAM, and the image for its kind of PSRAM, such as " + board.Image + ".",
                new(board.Led, board.LedIsLitWhenLow));
        }

        return board;
    }

    // Over and over, because a terminal is often opened after the boot.
    private static void Refuse(string reason, StatusLed led)
    {
        while (true)
        {
            Console.WriteLine("Headband cannot start: " + reason);
            for (int flicker = 0; flicker < FlickersPerLine; flicker++)
            {
                led.Show(flicker % 2 == 0);
                Thread.Sleep(FlickerMilliseconds);
            }
        }
    }
}
