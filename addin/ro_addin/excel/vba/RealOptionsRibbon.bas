' What the ribbon and Excel's timer call. No Function belongs here, since a formula could call it.
Option Explicit

Private buttons As New RibbonButtons

Public Sub RealOptionsButton(control As IRibbonControl)
    buttons.Press control.ID, control.Tag
End Sub

Public Sub RealOptionsTick()
    buttons.Tick
End Sub
