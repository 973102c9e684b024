using System;
using Headband.StandIns;

namespace nanoFramework.Device.Bluetooth.Security;

internal static class DeviceBonding
{
    public static void DeleteAllBonds()
    {
        IBleStack stack = Libraries.Current.Ble;
        if (!stack.IsStarted)
            throw new NotSupportedException();
        stack.DeleteBonds();
    }
}
