' Binds a workbook's RO_ formulas to this copy of the add-in. Other workbooks are only read.
Option Explicit

Private Const FILE_NAME As String = "$file_name"
Private Const CELLS_AT_ONCE As Long = 50000
Private Const FUNCTION_NAMES As String = _
$function_names

' Those of the names that the workbook does not itself define, as it may with LAMBDA.
Private ourNames As String

' False if Excel was not ready, as happens when a workbook leaves Protected View.
Public Function Repair(ByVal book As Workbook) As Boolean
    Dim events As Boolean, alerts As Boolean
    On Error GoTo NotReady
    events = Application.EnableEvents
    alerts = Application.DisplayAlerts
    Repair = TryRepair(book)
    Application.EnableEvents = events
    Application.DisplayAlerts = alerts
NotReady:
End Function

Private Function TryRepair(ByVal book As Workbook) As Boolean
    Dim linked As Boolean, unbound As New Collection, sheet As Worksheet, item As Object
    Dim mode As Long
    On Error GoTo NotReady
    Application.EnableEvents = False
    Application.DisplayAlerts = False
    linked = Repoint(book)
    ourNames = FUNCTION_NAMES
    For Each item In book.Names
        ourNames = Replace(ourNames, " " & UCase(Mid(item.Name, InStrRev(item.Name, "!") + 1)) & "( ", " ")
    Next item
    For Each item In book.Names
        If NeedsBinding(item.RefersTo, linked) Then unbound.Add item
    Next item
    For Each sheet In book.Worksheets
        If Not sheet.ProtectContents Then CollectCells sheet, linked, unbound
    Next sheet
    If unbound.Count > 0 Then
        mode = Application.Calculation
        Application.Calculation = xlCalculationManual
        For Each item In unbound
            EnterAgain item
        Next item
        Application.Calculation = mode
        ' Only Excel knows the order of the repaired cells and those that use them.
        If mode = xlCalculationManual Then Application.Calculate
    End If
    TryRepair = True
NotReady:
End Function

' True if the workbook already linked to this copy, which shows that Excel bound its formulas.
Private Function Repoint(ByVal book As Workbook) As Boolean
    Dim sources As Variant, source As Variant, path As String
    sources = book.LinkSources(xlExcelLinks)
    If Not IsArray(sources) Then Exit Function
    For Each source In sources
        path = "\" & Replace(Replace(source, "/", "\"), ":", "\")
        If LCase(Mid(path, InStrRev(path, "\") + 1)) = FILE_NAME Then
            If LCase(source) = LCase(ThisWorkbook.FullName) Then
                Repoint = True
            Else
                TryChangeLink book, source
            End If
        End If
    Next source
End Function

Private Sub TryChangeLink(ByVal book As Workbook, ByVal source As String)
    ' A protected sheet forbids it. "Explain error" then tells the user what to do.
    On Error Resume Next
    book.ChangeLink source, ThisWorkbook.FullName, xlLinkTypeExcelLinks
    Err.Clear
End Sub

' Find and Replace are never used, since they change what the user's own Find dialog does next.
Private Sub CollectCells(ByVal sheet As Worksheet, ByVal linked As Boolean, ByVal unbound As Collection)
    Dim formulaCells As Range, area As Range, top As Long, height As Long
    On Error Resume Next
    Set formulaCells = sheet.UsedRange.SpecialCells(xlCellTypeFormulas)
    On Error GoTo 0
    If formulaCells Is Nothing Then Exit Sub
    For Each area In formulaCells.Areas
        top = 1
        Do While top <= area.Rows.Count
            height = CELLS_AT_ONCE \ area.Columns.Count
            If height > area.Rows.Count - top + 1 Then height = area.Rows.Count - top + 1
            CollectBlock area.Cells(top, 1).Resize(height, area.Columns.Count), linked, unbound
            top = top + height
        Loop
    Next area
End Sub

Private Sub CollectBlock(ByVal block As Range, ByVal linked As Boolean, ByVal unbound As Collection)
    Dim formulas As Variant, r As Long, c As Long
    formulas = block.Formula
    If IsArray(formulas) Then
        For r = 1 To UBound(formulas, 1)
            For c = 1 To UBound(formulas, 2)
                If CallsUs(formulas(r, c)) Then CollectCell block.Cells(r, c), linked, unbound
            Next c
        Next r
    ElseIf CallsUs(formulas) Then
        CollectCell block, linked, unbound
    End If
End Sub

Private Sub CollectCell(ByVal cell As Range, ByVal linked As Boolean, ByVal unbound As Collection)
    If cell.HasArray Then
        If cell.Address <> cell.CurrentArray.Cells(1, 1).Address Then Exit Sub
    End If
    ' Entered again in a cell formatted as text, a formula would become text.
    If cell.NumberFormat = "@" Then Exit Sub
    If NeedsBinding(cell.Formula, linked) Or ShowsNameError(cell) Then unbound.Add cell
End Sub

Public Function ShowsNameError(ByVal cell As Range) As Boolean
    If IsError(cell.Value2) Then ShowsNameError = (CLng(cell.Value2) = xlErrName)
End Function

Private Function NeedsBinding(ByVal formula As String, ByVal linked As Boolean) As Boolean
    If CallsUs(formula) Then NeedsBinding = Not linked Or Plain(formula) <> formula
End Function

' Whether a formula calls one of our functions by its plain name.
Private Function CallsUs(ByVal formula As String) As Boolean
    Dim parts As Variant, pieces As Variant, i As Long, j As Long, called As String
    If InStr(1, formula, "RO_", vbTextCompare) = 0 Then Exit Function
    ' Every second part is text in quotes.
    parts = Split(UCase(Plain(formula)), """")
    For i = 0 To UBound(parts) Step 2
        pieces = Split(parts(i), "RO_")
        For j = 1 To UBound(pieces)
            If Not Right(pieces(j - 1), 1) Like "[A-Z0-9_.!]" Then
                called = Left(pieces(j), InStr(pieces(j), "("))
                If InStr(ourNames, " RO_" & called & " ") > 0 Then CallsUs = True
            End If
        Next j
    Next i
End Function

' Without the marks that Excel puts on a function it does not know.
Private Function Plain(ByVal formula As String) As String
    Dim parts As Variant, i As Long
    parts = Split(formula, """")
    For i = 0 To UBound(parts) Step 2
        parts(i) = Replace(parts(i), "_xludf.RO_", "RO_", 1, -1, vbTextCompare)
        parts(i) = Replace(parts(i), "_xll.RO_", "RO_", 1, -1, vbTextCompare)
    Next i
    Plain = Join(parts, """")
End Function

' Excel looks a function's name up only when its formula is entered.
Private Sub EnterAgain(ByVal item As Object)
    On Error GoTo Refused
    If TypeName(item) = "Name" Then
        item.RefersTo = Plain(item.RefersTo)
    ElseIf item.HasArray Then
        ' This refuses more than 255 characters. "Explain error" then tells the user what to do.
        item.CurrentArray.FormulaArray = Plain(item.FormulaArray)
    ElseIf HasDynamicArrays(item) Then
        ' Formula would add an @, and cut a spilled result to one cell.
        item.Formula2 = Plain(item.Formula2)
    Else
        item.Formula = Plain(item.Formula)
    End If
Refused:
End Sub

' Late bound, so that the module compiles in Excel 2016.
Private Function HasDynamicArrays(ByVal cell As Object) As Boolean
    On Error Resume Next
    HasDynamicArrays = Len(cell.Formula2) > 0
    Err.Clear
End Function
