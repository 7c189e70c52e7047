<#
.SYNOPSIS
Builds, tests, runs every experiment and checks the baseline. Stops at the first failure.
.EXAMPLE
dotnet tool restore; dotnet pwsh run-all.ps1
#>
$ErrorActionPreference = 'Stop'

function Invoke-Dotnet([string[]] $Arguments) {
    Write-Host "`n> dotnet $Arguments"
    & dotnet @Arguments
    if ($LASTEXITCODE -ne 0) { exit $LASTEXITCODE }
}

Push-Location $PSScriptRoot
try {
    Invoke-Dotnet 'build'
    Invoke-Dotnet 'test', '--no-build'
    Invoke-Dotnet 'run', '--no-build', '--', 'table1'
    foreach ($study in Get-ChildItem experiments -Filter *.json | Where-Object Name -NotIn 'table1.json', 'study.schema.json') {
        Invoke-Dotnet 'run', '--no-build', '--', 'run', "experiments/$($study.Name)"
    }
    Invoke-Dotnet 'run', '--no-build', '--', 'table1', '--check'
}
finally {
    Pop-Location
}
