' What each button of the ribbon does and shows.
Option Explicit

Private Const TITLE As String = "Real options"

Private asker As New Questions
Private work As New Job

Public Sub Press(ByVal button As String, ByVal template As String)
    On Error GoTo Failed
    ' Formulas that went without Python can have their answers.
    If RealOptionsEngine.Recovers() And Application.Workbooks.Count > 0 Then
        If Application.Calculation <> xlCalculationManual Then Application.CalculateFull
    End If
    If button = "roExplain" Then
        ExplainError
        Exit Sub
    End If
    If work.Running Then
        If MsgBox("Real options is still " & work.Caption & ". Stop that?", vbQuestion + vbYesNo + vbDefaultButton2, TITLE) = vbYes Then work.Cancel
        Exit Sub
    End If
    Select Case button
        Case "roColumns"
            DescribeColumns
        Case "roAppraise", "roAppraiseColumns"
            AppraiseSurvey button = "roAppraiseColumns"
        Case "roSimulate"
            Simulate
        Case "roCheck"
            Launch "checking the set-up", "check", Array(), ""
        Case Else
            NewFromTemplate template
    End Select
    Exit Sub
Failed:
    MsgBox Err.Description, vbExclamation, TITLE
End Sub

Public Sub Tick()
    On Error GoTo Failed
    If Not work.HasJustEnded() Then Exit Sub
    If Len(work.Target) = 0 Then
        MsgBox work.Outcome, vbInformation, TITLE
    ElseIf RealOptionsEngine.Ask("wrote", Array()) Then
        Application.Workbooks.Open work.Target
        If Len(work.Outcome) > 0 Then MsgBox work.Outcome, vbExclamation, TITLE
    ElseIf work.Action = "appraise" Then
        OfferOptions
    Else
        MsgBox work.Outcome, vbExclamation, TITLE
    End If
    Exit Sub
Failed:
    MsgBox Err.Description, vbExclamation, TITLE
End Sub

Private Sub Launch(ByVal caption As String, ByVal action As String, ByVal values As Variant, ByVal target As String)
    work.Caption = caption
    work.Action = action
    work.Values = values
    work.Target = target
    work.Start
End Sub

Private Sub NewFromTemplate(ByVal template As String)
    Dim target As String
    target = asker.Target(template, "")
    If Len(target) > 0 Then Launch "writing the template", "new", Array(template, target), target
End Sub

Private Sub DescribeColumns()
    Dim survey As String, target As String
    survey = asker.Survey()
    If Len(survey) = 0 Then Exit Sub
    target = asker.Target(survey, "-columns")
    If Len(target) > 0 Then Launch "listing the survey's columns", "columns", Array(survey, target), target
End Sub

Private Sub AppraiseSurvey(ByVal withColumns As Boolean)
    Dim survey As String, columnsFile As String, price As Variant, target As String
    survey = asker.Survey()
    If Len(survey) = 0 Then Exit Sub
    If withColumns Then
        columnsFile = asker.Source("Excel workbook (*.xlsx),*.xlsx", "Choose the workbook that describes its columns")
        If Len(columnsFile) = 0 Then Exit Sub
    End If
    price = asker.Number("What is the price of one system? You can set the loan's terms in the workbook.", "")
    If Len(price) = 0 Then Exit Sub
    target = asker.Target(survey, "-appraisal")
    If Len(target) > 0 Then Launch "appraising the survey", "appraise", Array(survey, price, target, "", columnsFile), target
End Sub

Private Sub OfferOptions()
    Dim values As Variant
    If MsgBox(work.Outcome, vbExclamation + vbRetryCancel, TITLE) = vbCancel Then Exit Sub
    values = work.Values
    values(3) = Application.InputBox("Type any options that the message named, such as --skip-bad.", TITLE, values(3), Type:=2)
    If VarType(values(3)) <> vbBoolean Then Launch work.Caption, work.Action, values, work.Target
End Sub

Private Sub Simulate()
    Dim book As Workbook, watched As Range, varied As String, years As Variant, target As String, model As String
    If TypeName(Application.ActiveCell) <> "Range" Then Err.Raise 1000, , "Open your model, and select the cell with its result."
    Set book = Application.ActiveCell.Worksheet.Parent
    Set watched = asker.Cell(book, "Which cell holds the result, such as the NPV?", Application.ActiveCell.Address)
    If watched Is Nothing Then Exit Sub
    If Not AskRanges(book, varied) Then Exit Sub
    years = asker.Number("In how many years will you decide? That gives the volatility, and the value of waiting. Type 0 for the spread of the result alone.", 0)
    If Len(years) = 0 Then Exit Sub
    target = asker.Target(book.Name, "-simulation")
    If Len(target) = 0 Then Exit Sub
    ' A copy has the changes not yet saved, and lies on this computer wherever the workbook does.
    model = RealOptionsEngine.Ask("scratch_file", Array(book.Name))
    book.SaveCopyAs model
    Launch "simulating " & book.Name, "simulate", Array(model, FullAddress(watched), varied, years, target), target
End Sub

' Adds a line for each input, as --vary takes it. False if the user gave up.
Private Function AskRanges(ByVal book As Workbook, ByRef varied As String) As Boolean
    Dim cell As Range, low As Variant, high As Variant
    Do
        Set cell = asker.Cell(book, "Select an uncertain input, or press Cancel when there are no more. Cells with RO_UNCERTAIN or RO_UNCERTAINPATH are drawn in any case.", "")
        If cell Is Nothing Then Exit Do
        If VarType(cell.Value2) = vbDouble Then
            low = asker.Number(FullAddress(cell) & " is most likely " & cell.Text & ". What is the lowest that it could be?", "")
            If Len(low) = 0 Then Exit Function
            high = asker.Number("And the highest?", "")
            If Len(high) = 0 Then Exit Function
            ' Str writes a decimal point in every country.
            varied = varied & FullAddress(cell) & "=" & Str(low) & "," & Str(cell.Value2) & "," & Str(high) & vbLf
        Else
            MsgBox FullAddress(cell) & " holds no number.", vbInformation, TITLE
        End If
    Loop
    AskRanges = True
End Function

Private Function FullAddress(ByVal cell As Range) As String
    FullAddress = "'" & Replace(cell.Worksheet.Name, "'", "''") & "'!" & cell.Address(False, False)
End Function

Private Sub ExplainError()
    Dim cell As Range, block As Range, repairer As New Binder, message As String
    If TypeName(Application.ActiveCell) <> "Range" Then
        MsgBox "Select a cell with a formula.", vbInformation, TITLE
        Exit Sub
    End If
    Set cell = Application.ActiveCell
    If repairer.ShowsNameError(cell) Then repairer.Repair cell.Worksheet.Parent
    Set block = FormulaBlock(cell)
    ' Calculated alone, the formula leaves only its own reasons and cautions.
    RealOptionsEngine.Ask "forget", Array()
    If IsError(cell.Value2) Or InStr(1, block.Cells(1, 1).Formula, "RO_", vbTextCompare) > 0 Then block.Calculate
    message = RealOptionsEngine.Failure
    If Len(message) = 0 Then
        message = RealOptionsEngine.Ask("explain", Array(block.Cells(1, 1).Formula, cell.Value2))
    End If
    MsgBox message, vbInformation, TITLE
End Sub

' Late bound, since Excel 2016 has no spills.
Private Function FormulaBlock(ByVal cell As Object) As Range
    Set FormulaBlock = cell
    If cell.HasArray Then Set FormulaBlock = cell.CurrentArray
    On Error GoTo NoSpills
    If cell.HasSpill Then Set FormulaBlock = cell.SpillParent
NoSpills:
End Function
